// Recognizes training sequences in whole rows.
import { allOf, anyOf, concat, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { crc8, crcStart, crcStep, isCharacter, type Character } from '@ip/line-coding';
import { codes } from '../../codes.js';
import type { Config } from '../../config.js';
import type { LanePair } from '../coding.js';
import { inARow } from '../parts.js';

export interface RowFacts {
  readonly row: readonly LanePair[];
  /** Lane 0's. */
  readonly first: Character;
  readonly second: Character;
  readonly isDamaged: Bool;
  readonly areSecondsAlike: Bool;
  readonly isAlike: Bool;
  /** Undamaged, and without a special character. */
  readonly isPlain: Bool;
}

export function factsOf(m: Builder, row: readonly LanePair[]): RowFacts {
  const [{ first, second }, ...others] = row as [LanePair, ...LanePair[]];
  const { isDamaged, areSecondsAlike } = m.named({
    isDamaged: anyOf(row.map(({ isInvalid }) => isInvalid)),
    areSecondsAlike: allOf(others.map((pair) => pair.second.eq(second))),
  });
  const specials = row.flatMap((pair) => [pair.first.isSpecial, pair.second.isSpecial]);
  const { isAlike, isPlain } = m.named({
    isAlike: allOf([areSecondsAlike, ...others.map((pair) => pair.first.eq(first))]),
    isPlain: anyOf([isDamaged, ...specials]).not(),
  });
  return { row, first, second, isDamaged, areSecondsAlike, isAlike, isPlain };
}

/** All but the first two speak of the sequence that ends with this row. */
export interface Sequences {
  readonly isHead: Bool;
  readonly status: UInt;
  readonly isGood: Bool;
  /** It came straight after a good one. */
  readonly follows: Bool;
  readonly isFourthGood: Bool;
  /** It is whole, but its lanes are in reverse order. */
  readonly isBackwards: Bool;
  /** It is the fourth in a row whose order cannot be repaired. */
  readonly isScrambled: Bool;
}

export function findSequences(m: Builder, c: Config, facts: RowFacts): Sequences {
  const { row, first, second, isAlike, isPlain, areSecondsAlike } = facts;
  const hasMark = isCharacter(second, codes.training);
  const isHead = m.name(
    'is_head',
    allOf([facts.isDamaged.not(), isAlike, isCharacter(first, codes.comma), hasMark]),
  );
  const after = (name: string, holds: Bool): Bool => m.delay(name, holds, { reset: false });
  const isAtNumbers = after('is_at_numbers', isHead);
  const isAtStatus = after(
    'is_at_status',
    allOf([isAtNumbers, isPlain, areSecondsAlike, second.byte.eq(c.lanes - 1)]),
  );
  // Lanes that are bonded whole rings apart differ here, in the count.
  const isAtCrc = after('is_at_crc', allOf([isAtStatus, isPlain, isAlike]));

  // The other lanes are covered by being equal to lane 0, or to their own numbers.
  const crc = m.reg('crc', uint(8));
  crc.next(crcStep(crc8, mux(isAtNumbers, crcStart(crc8), crc), concat(first.byte, second.byte)));
  const isWhole = m.name(
    'is_whole',
    allOf([isAtCrc, isPlain, areSecondsAlike, hasMark, first.byte.eq(crc)]),
  );

  const atNumbers = m.in(m.domain.withEnable(isAtNumbers));
  const isInOrder = (name: string, lanes: readonly LanePair[]): Bool =>
    atNumbers.delay(name, allOf(lanes.map((pair, index) => pair.first.byte.eq(index))));
  const isGood = m.name('is_good', isWhole.and(isInOrder('is_straight', row)));
  const isBackwards = isWhole.and(c.laneReversal && isInOrder('is_reversed', row.toReversed()));
  const isWrong = m.name('is_wrong', isWhole.and(isGood.or(isBackwards).not()));

  const wasGood = after('was_good', isGood);
  const fourth = (name: string, hit: Bool, wasHit: Bool): Bool =>
    inARow(m, name, 4, { hit, miss: isHead.and(wasHit.not()) });
  return {
    isHead,
    status: m.delay('status', second.byte),
    isGood,
    follows: m.in(m.domain.withEnable(isHead)).delay('follows', wasGood),
    isFourthGood: fourth('is_fourth_good', isGood, wasGood),
    isBackwards,
    isScrambled: fourth('is_scrambled', isWrong, after('was_wrong', isWrong)),
  };
}
