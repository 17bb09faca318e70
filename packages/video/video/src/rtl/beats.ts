import { receive, send } from '@ip/avalon';
import { streamOf, type Stream } from '@ip/blocks';
import { bool, mux, reg, struct, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Struct, Type, UInt, Vec } from '@ip/hdl';
import type { StreamFormat } from '../format.js';
import type { VideoInput, VideoOutput } from './ports.js';

/** A beat of any packet. */
export type Beat = Struct<{ symbols: Vec<UInt>; isHeader: Bool; isLast: Bool }>;

/** A beat of samples. `isLast` ends the video packet. */
export type SampleBeat = Struct<{ symbols: Vec<UInt>; isLast: Bool }>;

export function symbolsType({ bits, parallel }: StreamFormat): Type<Vec<UInt>> {
  return vec(uint(bits), parallel);
}

export function beatType(format: StreamFormat): Type<Beat> {
  return struct({ symbols: symbolsType(format), isHeader: bool, isLast: bool });
}

export function sampleBeatType(format: StreamFormat): Type<SampleBeat> {
  return struct({ symbols: symbolsType(format), isLast: bool });
}

/** The packet type that a header holds. */
export function packetTypeOf({ symbols }: Beat): UInt {
  return symbols.at(0).resize(4);
}

/**
 * Whole packets from a port, whatever arrives: beats outside a packet are dropped, a start of
 * packet ends the one before, and a header holds only its type. To see such an end coming, a beat
 * that is not marked as last waits for the next. One clock of latency, at full rate.
 */
export function receivePackets(m: Builder, { name, port, format }: VideoInput): Stream<Beat> {
  const arriving = receive(m, name, port);
  const { data, sop, eop } = arriving.payload;
  const scope = m.scope(`${name}_head`);
  const { isFull, isEnd, isHeader, bits } = scope.regs({
    isFull: reg(bool, { reset: false }),
    isEnd: reg(bool, { reset: true }),
    isHeader: reg(bool),
    bits: reg(data.type),
  });
  const packets = streamOf(m, `${name}_packets`, {
    valid: scope.name('valid', isFull.and(isEnd.or(arriving.valid))),
    payload: beatType(format).of({
      symbols: bits.as(symbolsType(format)),
      isHeader,
      isLast: scope.name('is_last', isEnd.or(sop)),
    }),
  });

  arriving.ready.set(isFull.not().or(packets.ready));
  const loads = scope.name('loads', arriving.fire.and(sop.or(isEnd.not())));
  isFull.next(loads.or(isFull.and(packets.fire.not())));
  m.when(loads, () => {
    bits.next(mux(sop, data.truncate(Math.min(4, format.bits)).extend(data), data));
    isHeader.next(sop);
    isEnd.next(eop);
  });
  return packets;
}

/** Sends beats out of a port, with no latency. */
export function sendPackets(m: Builder, { name, port }: VideoOutput, beats: Stream<Beat>): void {
  const onWires = ({ symbols, isHeader, isLast }: Beat): typeof port.beat =>
    port.beat.type.of({
      data: symbols.bits,
      sop: isHeader,
      eop: isLast,
      channel: 0,
      error: 0,
      empty: 0,
    });
  send(m, name, port, beats.map(onWires));
}
