import { registerStage, skidBuffer, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, concat, mux, reg, struct, uint, uintUpTo, vec } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt, Vec } from '@ip/hdl';
import { crc16, crcStart, crcStepPartial } from '@ip/line-coding';
import type { LinkConfig } from '../../params.js';
import { covered } from '../parts.js';
import type { StoredWord } from './blocks.js';

/** A word's columns on the wire. With its CRC, a last word can have one more than it had. */
export type Group = Struct<{ columns: Vec<UInt>; count: UInt; isFirst: Bool; isLast: Bool }>;

const bytesBeforeEarlyCrc = 80;

function stamped({ data, ackId, isFirst }: StoredWord, c: LinkConfig): UInt {
  const [low, high] = [bool.of(false), bool.of(true)];
  const stamp = c.format === 'serial' ? concat(ackId, low) : concat(low, ackId, low, high);
  return mux(isFirst, concat(stamp, data.truncate(data.width - 6)), data);
}

/** Adds the ackID, the CRCs and the padding. */
export function sealPackets(m: Builder, c: LinkConfig, stored: Stream<StoredWord>): Stream<Group> {
  const words = skidBuffer(m, 'word', stored);
  const summed = registerStage(m, 'summed', words);
  const earlyAt = bytesBeforeEarlyCrc / (c.dataWidth / 8);
  const { crc, lead, index, isShifted } = m.regs({
    crc: reg(uint(16)),
    // The two bytes that go before a word once the early CRC has shifted it.
    lead: reg(uint(16)),
    index: reg(uintUpTo(earlyAt + 1), { reset: 0 }),
    isShifted: reg(bool, { reset: false }),
  });

  const { data, unusedHalves, isFirst, isLast } = words.payload;
  const isEarly = index.eq(earlyAt);
  // The early CRC is itself summed, which leaves zero.
  const state = mux(isFirst, crcStart(crc16), mux(isEarly, 0, crc));
  const message = mux(isFirst, covered(data), data);
  const previous = m.reg('previous', uint(16));
  m.when(words.fire, () => {
    crc.next(crcStepPartial(crc16, state, message, unusedHalves.shl(1), { granule: 2 }));
    lead.next(mux(isEarly, crc, previous));
    previous.next(data.truncate(16));
    isShifted.next(index.ge(earlyAt));
    m.when(index.le(earlyAt), () => index.next(index.addWrap(1)));
    m.when(isLast, () => index.next(0));
  });

  const halves = 2 * c.columns;
  const groupType = struct({
    columns: vec(uint(32), c.columns + 1),
    count: uintUpTo(c.columns + 1),
    isFirst: bool,
    isLast: bool,
  });
  const groups = summed.map((word) => {
    const own = stamped(word, c)
      .as(vec(uint(16), halves))
      .items.toReversed();
    const kept = uintUpTo(halves + 1).of(halves);
    const used = m.name(
      'used',
      kept.subWrap(word.unusedHalves.extend(kept.width)).addWrap(isShifted.bits.extend(kept.width)),
    );
    const parts = range(halves + 2).map((n) => {
      const trailer = mux(used.eq(n), crc, 0);
      if (n > halves) return trailer;
      const before = own[n - 1] ?? lead;
      return mux(used.gt(n), mux(isShifted, before, own[n] ?? before), trailer);
    });
    return groupType.of({
      columns: range(c.columns + 1).map((n) => concat(parts[2 * n]!, parts[2 * n + 1]!)),
      count: mux(word.isLast, used.shr(1).add(1).resize(groupType.fields.count.width), c.columns),
      isFirst: word.isFirst,
      isLast: word.isLast,
    });
  });
  return registerStage(m, 'group', groups);
}
