import { range } from '@ip/common';
import { allOf, anyOf, bool, concat, pack, reg, select, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import {
  delayRow,
  firstOf,
  halfPattern,
  History,
  oneOf,
  trainingControl,
  type BusWord,
} from './line.js';

export const lanes = 17;
export const maxSkew = 4;
/** Patterns with no lock after which it reports an error and starts again. */
export const patiencePatterns = 128;
/** Clocks for a change of delay to pass through to the comparison. */
const settleClocks = 7;
/** Training control words in a row that no payload gives, with its lanes up to `maxSkew` apart. */
const sureRun = maxSkew + 1;

export interface Aligner {
  readonly row: BusWord[];
  readonly isLocked: Bool;
  /** A pulse. */
  readonly failed: Bool;
}

const bitsOf = ({ ctl, dat }: BusWord): UInt => concat(ctl, dat);

function delayLanes(m: Builder, row: readonly BusWord[], delays: readonly UInt[]): BusWord[] {
  const histories = range(lanes).map(
    (lane) =>
      new History(
        m,
        `lane${lane}`,
        row.map((word) => bitsOf(word).bit(lane)),
        maxSkew,
      ),
  );
  const delayed = row.map((_, index) => {
    const bits = histories.map((history, lane) =>
      select(delays[lane]!, history.last(maxSkew + 1, index)),
    );
    return { ctl: bits.at(-1)!, dat: pack(bits.slice(0, -1)) };
  });
  return delayRow(m, 'aligned', delayed);
}

/** Where training control ends, the lanes that have already turned to training data. */
function earlyLanes(m: Builder, row: readonly BusWord[]): { isSeen: Bool; early: UInt } {
  const turned = row.map((word) => bitsOf(word).xor((1 << 16) | trainingControl));
  const isControl = new History(
    m,
    'is_control',
    turned.map((bits) => bits.eq(0)),
    sureRun,
  );
  const ends = row.map((_, index) =>
    allOf(isControl.last(sureRun, index, 1)).and(isControl.at(index).not()),
  );
  const at = m.delay('ends_control', pack(firstOf(ends)), { reset: 0 }).toBools();
  const held = turned.map((bits, index) => m.delay(`turned${index}`, bits));
  return {
    isSeen: m.delay('saw_turn', anyOf(at), { reset: false }),
    early: m.delay('early', oneOf(at, held)),
  };
}

/** A pulse for each period of the control lane, which shows training however skewed the rest are. */
function patternSeen(m: Builder, row: readonly BusWord[]): Bool {
  const ctl = new History(
    m,
    'ctl',
    row.map((word) => word.ctl),
    2 * halfPattern + 1,
  );
  const falls = (index: number, back: number): Bool =>
    ctl.at(index, back + 1).and(ctl.at(index, back).not());
  const rises = (index: number, back: number): Bool =>
    ctl.at(index, back).and(ctl.at(index, back + 1).not());
  const periods = row.map((_, index) =>
    allOf([falls(index, 0), rises(index, halfPattern), falls(index, 2 * halfPattern)]),
  );
  return m.delay('saw_pattern', anyOf(periods), { reset: false });
}

/**
 * Removes whole bit times of skew. All lanes change together where training control ends, so those
 * that change first are delayed by one more bit, pattern after pattern, until none does.
 */
export function alignLanes(
  m: Builder,
  input: readonly BusWord[],
  control: { lanesLocked: Bool; unlock: Bool; keepsLock: boolean },
): Aligner {
  const { lanesLocked, unlock, keepsLock } = control;
  const delays = range(lanes).map((lane) => m.reg(`delay${lane}`, uintUpTo(maxSkew), { reset: 0 }));
  const { locked, agreed, settling, patterns, failed } = m.regs({
    locked: reg(bool, { reset: false }),
    agreed: reg(bool, { reset: false }),
    settling: reg(uintUpTo(settleClocks), { reset: 0 }),
    patterns: reg(uintUpTo(patiencePatterns), { reset: 0 }),
    failed: reg(bool, { reset: false }),
  });
  const row = delayLanes(m, input, delays);
  const { isSeen, early } = earlyLanes(m, row);
  const sawPattern = patternSeen(m, row);

  const isAligning = m.name('is_aligning', lanesLocked.and(locked.not()));
  const judges = m.name('judges', isAligning.and(isSeen).and(settling.eq(0)));
  const steps = m.name('steps', judges.and(early.all().not()));
  m.when(settling.ne(0), () => settling.next(settling.subWrap(1)));
  m.when(isAligning.and(sawPattern), () => patterns.next(patterns.addWrap(1)));
  m.when(judges, () => {
    // A second pattern must agree, in case a bit error made the first.
    agreed.next(early.all());
    locked.next(early.all().and(agreed));
  });
  m.when(steps, () => {
    settling.next(settleClocks);
    delays.forEach((delay, lane) => m.when(early.bit(lane), () => delay.next(delay.addWrap(1))));
  });

  const isTooEarly = anyOf(delays.map((delay, lane) => delay.msb.and(early.bit(lane))));
  const wasAligning = m.delay('was_aligning', isAligning, { reset: false });
  const fails = anyOf([steps.and(isTooEarly), patterns.msb, wasAligning.and(lanesLocked.not())]);
  failed.next(fails);

  const isLost = lanesLocked.not().and(keepsLock ? locked.not() : true);
  m.when(anyOf([fails, unlock, isLost]), () => {
    for (const delay of delays) delay.next(0);
    locked.next(false);
    agreed.next(false);
    patterns.next(0);
    settling.next(settleClocks);
  });
  m.when(locked, () => patterns.next(0));
  return { row, isLocked: locked, failed };
}

/** Once there has been sync: a pulse each time that it has been aligned for `clocks` without. */
export function retrainTimer(m: Builder, isAligned: Bool, isInSync: Bool, clocks: number): Bool {
  const hadSync = m.reg('had_sync', bool, { reset: false });
  const waited = m.reg('waited', uintUpTo(clocks), { reset: 0 });
  const isDue = m.name('is_due', waited.eq(clocks));
  m.when(isInSync, () => hadSync.next(true));
  m.when(hadSync.and(isAligned), () => waited.next(waited.addWrap(1)));
  m.when(isInSync.or(isDue), () => waited.next(0));
  return isDue;
}
