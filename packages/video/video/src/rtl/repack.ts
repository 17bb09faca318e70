import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { anyOf, bool, mux, reg, uint, uintUpTo, type Builder } from '@ip/hdl';
import type { StreamFormat } from '../format.js';
import { beatType, type Beat } from './beats.js';

/**
 * Packets that are not video, for a stream of another format. Where the symbols in a beat differ
 * in number, it moves one symbol a clock, and is empty between packets once `valid` is low.
 */
export function repack(
  m: Builder,
  name: string,
  beats: Stream<Beat>,
  to: StreamFormat,
): Stream<Beat> {
  const { symbols, isHeader, isLast } = beats.payload;
  const type = beatType(to);
  if (symbols.items.length === to.parallel) {
    const resized = symbols.items.map((symbol) => symbol.resize(to.bits));
    return beats.map(() => type.of({ symbols: resized, isHeader, isLast }));
  }

  const scope = m.scope(name);
  const { taken, placed, isFull, wasHeader, wasLast } = scope.regs({
    taken: reg(uintUpTo(symbols.items.length - 1), { reset: 0 }),
    placed: reg(uintUpTo(to.parallel - 1), { reset: 0 }),
    isFull: reg(bool, { reset: false }),
    wasHeader: reg(bool),
    wasLast: reg(bool),
  });
  const lanes = range(to.parallel).map((lane) => scope.reg(`symbol${lane}`, uint(to.bits)));
  const repacked = streamOf(m, name, {
    valid: isFull,
    payload: type.of({ symbols: lanes, isHeader: wasHeader, isLast: wasLast }),
  });

  const { hasRoom, endsInput, symbol } = scope.named({
    hasRoom: isFull.not().or(repacked.ready),
    endsInput: isHeader.or(taken.eq(symbols.items.length - 1)),
    symbol: symbols.at(taken).resize(to.bits),
  });
  const endsPacket = isLast.and(endsInput);
  const endsOutput = scope.name(
    'ends_output',
    anyOf([isHeader, endsPacket, placed.eq(to.parallel - 1)]),
  );
  beats.ready.set(hasRoom.and(endsInput));
  m.when(hasRoom, () => isFull.next(beats.valid.and(endsOutput)));
  m.when(hasRoom.and(beats.valid), () => {
    if (taken.width > 0) taken.next(mux(endsInput, 0, taken.addWrap(1)));
    if (placed.width > 0) placed.next(mux(endsOutput, 0, placed.addWrap(1)));
    wasHeader.next(isHeader);
    wasLast.next(endsPacket);
    lanes.forEach((lane, index) => {
      m.when(placed.eq(index), () => lane.next(symbol)).elseWhen(placed.eq(0), () => lane.next(0));
    });
  });
  return repacked;
}
