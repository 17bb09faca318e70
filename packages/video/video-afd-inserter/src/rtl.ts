import { serveRegisters } from '@ip/avalon';
import { registerStage, streamOf } from '@ip/blocks';
import { ceilDiv, range } from '@ip/common';
import { allOf, bool, concat, mux, pack, reduceTree, reg, select, uint, uintUpTo } from '@ip/hdl';
import type { Builder, UInt } from '@ip/hdl';
import { afdIdentity, ancillaryBits, ancillaryFlag, type Afd } from '@ip/raster';
import { beatType, packetTypeOf, packetTypes, receivePackets, sendPackets } from '@ip/video';
import { symbolsType, type VideoIo } from '@ip/video';
import { registers } from './params.js';

const word = uint(ancillaryBits);
const byte = uint(8);

const withInverse = (nineBits: UInt): UInt => concat(nineBits.msb.not(), nineBits);

function afdWordsOf(m: Builder, afd: Record<keyof Afd, UInt>): UInt[] {
  const bytes = [
    ...[afdIdentity.did, afdIdentity.sdid, afdIdentity.length].map((value) => byte.of(value)),
    concat(afd.afd, afd.aspectRatio).shl(2).extend(8),
    byte.zero,
    byte.zero,
    afd.barFlags.shl(4),
    ...[afd.bar1, afd.bar2].flatMap((bar) => [bar.shr(8), bar.truncate(8)]),
  ];
  const summed = bytes.map((each) => concat(each.parity(), each));
  // The sum is not needed until some beats into the packet.
  const sum = m.delay(
    'checksum',
    reduceTree(summed, (a, b) => a.addWrap(b)),
  );
  return [...ancillaryFlag.map((value) => word.of(value)), ...[...summed, sum].map(withInverse)];
}

export function rtl(m: Builder, { inputs: [input], outputs: [output], buses }: VideoIo): void {
  const { format } = input!;
  const map = serveRegisters(m, 'control', buses[0]!, registers);
  const packets = receivePackets(m, input!);
  const { isHeader, isLast } = packets.payload;
  const { isInserting, wasPassing, wasControl } = m.regs({
    isInserting: reg(bool, { reset: false }),
    wasPassing: reg(bool),
    wasControl: reg(bool),
  });
  const { isPassing, isControl } = m.named({
    isPassing: mux(isHeader, map.control.go, wasPassing),
    isControl: mux(isHeader, packetTypeOf(packets.payload).eq(packetTypes.control), wasControl),
  });

  const held = (name: keyof Afd): UInt => {
    const copy = m.reg(`held_${name}`, map[name].value.type);
    m.when(isInserting.not(), () => copy.next(map[name].value));
    return copy;
  };
  const words = afdWordsOf(m, {
    afd: held('afd'),
    aspectRatio: held('aspectRatio'),
    barFlags: held('barFlags'),
    bar1: held('bar1'),
    bar2: held('bar2'),
  });
  const { parallel } = format;
  const rows = range(ceilDiv(words.length, parallel)).map((beat) => words.slice(beat * parallel));
  const data = [[word.of(packetTypes.ancillary)], ...rows].map((row) =>
    pack(range(parallel).map((lane) => row[lane] ?? word.zero)),
  );
  const step = m.reg('step', uintUpTo(rows.length));
  const inserted = beatType(format).of({
    symbols: select(step, data).as(symbolsType(format)),
    isHeader: step.eq(0),
    isLast: step.eq(rows.length),
  });

  const beats = streamOf(m, 'beats', {
    valid: isInserting.or(packets.valid.and(isPassing)),
    payload: mux(isInserting, inserted, packets.payload),
  });
  packets.ready.set(isInserting.not().and(beats.ready));
  sendPackets(m, output!, registerStage(m, 'out', beats));

  m.when(packets.fire, () => {
    wasPassing.next(isPassing);
    wasControl.next(isControl);
    isInserting.next(allOf([isLast, isPassing, isControl, map.afdValid.value.any()]));
    step.next(0);
  });
  m.when(isInserting.and(beats.ready), () => {
    step.next(step.addWrap(1));
    isInserting.next(inserted.isLast.not());
  });
}
