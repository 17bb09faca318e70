// From raw bits to rows whose lanes are aligned, upright, in step and in order.
import { simpleRam } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, concat, mux, reg, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { isCharacter } from '@ip/line-coding';
import { codes } from '../../codes.js';
import type { Config } from '../../config.js';
import { laneDecoder, type LanePair } from '../coding.js';
import { inARow } from '../parts.js';

interface Lane {
  readonly pair: LanePair;
  /** It is in the third row of a training sequence, which has the count. */
  readonly isAtCount: Bool;
  readonly isMisplaced: Bool;
  readonly isHopeless: Bool;
}

function receiveLane(m: Builder, c: Config, raw: UInt, isLocked: Bool, index: number): Lane {
  const inverts = c.polarityReversal ? m.reg('inverts', bool, { reset: false }) : undefined;
  const decoder = m.instance('decoder', laneDecoder, c.polarityReversal);
  decoder.bits.set(raw);
  decoder.is_frozen.set(isLocked);
  decoder.inverts?.set(inverts!);
  const { first, second, isInvalid } = decoder.pair;

  const hasComma = isInvalid.not().and(isLocked.not()).and(isCharacter(first, codes.comma));
  const isHead = m.name('is_head', hasComma.and(isCharacter(second, codes.training)));
  const isAtNumber = m.delay('is_at_number', isHead, { reset: false });
  const isSwapped = inARow(m, 'is_swapped', 4, {
    hit: hasComma.and(isCharacter(second, codes.invertedTraining)),
    miss: isHead.or(isInvalid),
  });
  if (inverts !== undefined) m.when(isSwapped, () => inverts.next(inverts.not()));

  // A partner with fewer lanes never fills a row, so one lane alone must tell.
  const hasOwnCount = isCharacter(second, c.lanes - 1);
  const hasOtherCount =
    index === 0 &&
    inARow(m, 'has_other_count', 4, {
      hit: isAtNumber,
      miss: isInvalid.or(isAtNumber.and(hasOwnCount)),
    });
  return {
    pair: decoder.pair,
    isAtCount: m.delay('is_at_count', isAtNumber, { reset: false }).and(isInvalid.not()),
    isMisplaced: decoder.is_misplaced,
    isHopeless: isSwapped.and(!c.polarityReversal).or(hasOtherCount),
  };
}

/** Each lane is written to a ring at its own place in four sequences, and all are read together. */
function deskew(m: Builder, lanes: readonly Lane[], isLocked: Bool): LanePair[] {
  const { reading, isPrimed, wereAllEarly } = m.regs({
    reading: reg(uint(4), { reset: 0 }),
    isPrimed: reg(bool, { reset: false }),
    wereAllEarly: reg(bool, { reset: false }),
  });
  m.when(reading.all(), () => isPrimed.next(true));
  const adapts = m.name('adapts', isPrimed.and(isLocked.not()));
  const isFilled = m.delay('is_filled', isPrimed, { reset: false });

  const rings = lanes.map(({ pair, isAtCount }, index) => {
    const place = m.reg(`place${index}`, uint(4), { reset: 0 });
    const afterCount = concat(pair.first.byte.truncate(2), uint(2).of(3));
    place.next(mux(adapts.and(isAtCount), afterCount, place.addWrap(1)));
    const late = simpleRam(m, `ring${index}`, {
      depth: 16,
      write: { address: place, data: pair, enable: true },
      read: { address: reading },
    });
    return { place, pair: mux(isFilled, late, late.with({ isInvalid: true })) };
  });

  // All are in the first half of the ring from the clock on which the latest is at its start.
  const areAllEarly = m.name('are_all_early', allOf(rings.map(({ place }) => place.msb.not())));
  wereAllEarly.next(areAllEarly);
  reading.next(mux(adapts.and(areAllEarly).and(wereAllEarly.not()), 0, reading.addWrap(1)));
  return rings.map(({ pair }) => pair);
}

export interface BondedLanes {
  readonly row: readonly LanePair[];
  /** Some lane has a comma off its boundary. */
  readonly isMisplaced: Bool;
  /** Polarity or lane count is wrong beyond repair. */
  readonly isHopeless: Bool;
}

/** Nothing is adjusted while `isLocked`. */
export function bondLanes(
  m: Builder,
  c: Config,
  bits: UInt,
  { isLocked, isReversed }: { isLocked: Bool; isReversed: Bool },
): BondedLanes {
  const lanes = range(c.lanes).map((index) => {
    const raw = bits.slice(20 * index + 19, 20 * index);
    return receiveLane(m.scope(`lane${index}`), c, raw, isLocked, index);
  });
  const inStep = c.lanes === 1 ? [lanes[0]!.pair] : deskew(m.scope('deskew'), lanes, isLocked);
  const row = inStep.map((own, index) => {
    const pair = mux(isReversed, inStep.at(-1 - index)!, own);
    return c.isFast ? m.delay(`pair${index}`, pair) : m.name(`pair${index}`, pair);
  });
  return {
    row,
    isMisplaced: anyOf(lanes.map(({ isMisplaced }) => isMisplaced)),
    isHopeless: anyOf(lanes.map(({ isHopeless }) => isHopeless)),
  };
}
