import { successor } from '@ip/blocks';
import { anyOf, bool, mux, reg, uint, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import { cadenceFields, latePhases, repeatsToLock } from '../cadence.js';

export interface CadenceOptions {
  /** Forgets all, between two frames. */
  readonly restart: Bool;
  /** High through the frame of a field that has one two before it. */
  readonly isCompared: Bool;
  /** Parts of the difference between those two, and the most that they can add up to. */
  readonly difference: UInt;
  readonly mostDifference: bigint;
}

/** Finds the field in five that differs from the one two before it under half as much as the last did. */
export function detectCadence(
  m: Builder,
  { restart, isCompared, difference, mostDifference }: CadenceOptions,
): { isLocked: Bool; isLate: Bool } {
  const sumType = uint(Math.max(uintUpTo(mostDifference).width, difference.width));
  const { sum, lastSum, phase, repeats, wasCompared } = m.regs({
    sum: reg(sumType),
    lastSum: reg(sumType, { reset: 0 }),
    phase: reg(uintUpTo(cadenceFields - 1), { reset: 0 }),
    repeats: reg(uintUpTo(repeatsToLock), { reset: 0 }),
    wasCompared: reg(bool, { reset: false }),
  });
  wasCompared.next(isCompared);
  sum.next(mux(isCompared, sum.addWrap(difference.extend(sum)), 0));

  const isLocked = m.name('is_locked', repeats.eq(repeatsToLock));
  // A still scene holds a lock, but is no sign of film.
  const isRepeat = m.delay(
    'is_repeat',
    sum.shl(2).lt(lastSum.shl(1).or(isLocked.bits.extend(sum.width + 1))),
  );
  const counted = mux(isRepeat, mux(isLocked, repeats, repeats.addWrap(1)), 0);
  m.when(wasCompared.and(isCompared.not()), () => {
    lastSum.next(sum);
    m.when(phase.eq(0), () => repeats.next(counted));
    m.when(phase.ne(0).or(isRepeat), () => phase.next(successor(phase, cadenceFields)));
  });
  m.when(restart, () => [lastSum, phase, repeats].forEach((count) => count.next(0)));
  return { isLocked, isLate: anyOf(latePhases.map((late) => phase.eq(late))) };
}
