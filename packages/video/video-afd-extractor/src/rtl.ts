import { serveRegisters } from '@ip/avalon';
import { registerStage, streamOf } from '@ip/blocks';
import { allOf, bool, concat, enumOf, mux, reg, select, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { afdIdentity, afdNames, type Afd } from '@ip/raster';
import { packetTypeOf, packetTypes, receivePackets, sendPackets, type VideoIo } from '@ip/video';
import { registers } from './params.js';

const parts = enumOf('search', 'zero', 'ones', 'did', 'sdid', 'count', 'payload');

/** Reads ancillary packets a word at a time. `isFound` is high on an AFD packet's good checksum. */
function findAfd(
  m: Builder,
  word: UInt,
  { moves, clears }: Record<'moves' | 'clears', Bool>,
): { isFound: Bool; afd: Record<keyof Afd, UInt> } {
  const { part, isAfd, left, sum, bytes } = m.regs({
    part: reg(parts, { reset: 'search' }),
    isAfd: reg(bool),
    left: reg(uint(8)),
    sum: reg(uint(9)),
    bytes: reg(uint(8 * afdIdentity.length)),
  });
  const byte = word.truncate(8);
  const afresh = mux(word.eq(0), parts.of('zero'), 'search');
  const isChecksum = m.name('is_checksum', part.eq('payload').and(left.eq(0)));

  m.when(moves, () => {
    sum.next(mux(part.eq('did'), word.truncate(9), sum.addWrap(word.truncate(9))));
    bytes.next(concat(bytes, byte).truncate(bytes));
    m.switch(part, {
      search: () => part.next(afresh),
      zero: () => part.next(mux(word.all(), 'ones', afresh)),
      ones: () => part.next(mux(word.all(), 'did', afresh)),
      did() {
        isAfd.next(byte.eq(afdIdentity.did));
        part.next('sdid');
      },
      sdid() {
        isAfd.next(isAfd.and(byte.eq(afdIdentity.sdid)));
        part.next('count');
      },
      count() {
        isAfd.next(isAfd.and(byte.eq(afdIdentity.length)));
        left.next(byte);
        part.next('payload');
      },
      payload() {
        left.next(left.subWrap(1));
        m.when(isChecksum, () => part.next('search'));
      },
    });
  });
  m.when(clears, () => part.next('search'));

  return {
    isFound: m.name(
      'is_found',
      allOf([moves, isChecksum, isAfd, word.eq(concat(sum.msb.not(), sum))]),
    ),
    afd: {
      afd: bytes.slice(62, 59),
      aspectRatio: bytes.slice(58, 58),
      barFlags: bytes.slice(39, 36),
      bar1: bytes.slice(31, 16),
      bar2: bytes.slice(15, 0),
    },
  };
}

/** Returns the interrupt. */
export function rtl(m: Builder, { inputs: [input], outputs: [output], buses }: VideoIo): Bool {
  const map = serveRegisters(m, 'control', buses[0]!, registers);
  const packets = receivePackets(m, input!);
  const { symbols, isHeader } = packets.payload;
  const lastLane = symbols.items.length - 1;
  const { wasOn, wasAncillary, hasAfd, lane } = m.regs({
    wasOn: reg(bool),
    wasAncillary: reg(bool),
    hasAfd: reg(bool, { reset: false }),
    lane: reg(uintUpTo(lastLane), { reset: 0 }),
  });
  const type = packetTypeOf(packets.payload);
  const { isOn, isAncillary } = m.named({
    isOn: mux(isHeader, map.control.go, wasOn),
    isAncillary: mux(isHeader, type.eq(packetTypes.ancillary), wasAncillary),
  });
  const isPassing = m.name('is_passing', isOn.and(isAncillary.not()));
  const moves = m.name('moves', allOf([packets.valid, isOn, isAncillary, isHeader.not()]));

  const beats = streamOf(m, 'beats', {
    valid: packets.valid.and(isPassing),
    payload: packets.payload,
  });
  sendPackets(m, output!, registerStage(m, 'out', beats));
  packets.ready.set(mux(moves, lane.eq(lastLane), beats.ready.or(beats.valid.not())));
  if (lastLane > 0) m.when(moves, () => lane.next(mux(lane.eq(lastLane), 0, lane.addWrap(1))));
  m.when(packets.fire, () => {
    wasOn.next(isOn);
    wasAncillary.next(isAncillary);
  });

  const clears = packets.valid.and(isHeader);
  const { isFound, afd } = findAfd(m.scope('afd'), select(lane, symbols.items), { moves, clears });
  const startsVideo = m.name(
    'starts_video',
    allOf([beats.fire, isHeader, type.eq(packetTypes.video)]),
  );
  hasAfd.next(isFound.or(hasAfd.and(startsVideo.not())));

  const show = (name: keyof Afd | 'afdValid', loads: Bool, value: UInt): Bool => {
    const shown = m.reg(`shown_${name}`, value.type, { reset: 0 });
    m.when(loads, () => shown.next(value));
    map[name].value.set(shown);
    return loads.and(shown.ne(value));
  };
  const changes = afdNames.map((name) => show(name, isFound, afd[name]));
  map.interrupt.changed.raised.set(
    changes.reduce((any, each) => any.or(each), show('afdValid', startsVideo, hasAfd.bits)),
  );
  return map.interrupt.changed;
}
