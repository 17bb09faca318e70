import { bool, concat, IntType, mux, uint, type Bool, type Builder, type Int } from '@ip/hdl';
import type { Plan } from './plan.js';
import type { Marks } from './sequencer.js';
import { majority } from './serial-arithmetic.js';

/** The marks beside the bits of the sum, and the clocks after them on which things end. */
export interface SumMarks extends Marks {
  readonly passEnded: Bool;
  readonly sumEnded: Bool;
}

/** An unsigned sum that is rounded up can carry out, in any of its passes. */
function hasCarriedOut(m: Builder, plan: Plan, marks: SumMarks, carry: Bool): Bool {
  if (!plan.accumulates) return carry;
  const earlier = m.reg('carriedOut', bool, { reset: false });
  m.when(marks.passEnded, () => earlier.next(earlier.or(carry).and(marks.sumEnded.not())));
  return earlier.or(carry);
}

/** Takes in the serial sum of each pass, and gives the rounded result while `sumEnded` is high. */
export function collector(m: Builder, plan: Plan, marks: SumMarks, bit: Bool): Int {
  const { fullWidth, droppedBits, signed, filterType, beats, rounding } = plan.config;
  const keptWidth = fullWidth - droppedBits;
  const isRounded = rounding === 'nearest' && droppedBits > 0;

  // A decimator with serial I/O has two sums under way, which take turns in one ring. Reset
  // leaves them part way through, as if all earlier inputs had been zero.
  const sums = filterType === 'decimation' ? beats : 1;
  const half = isRounded ? 1n << BigInt(droppedBits - 1) : 0n;
  const halves = sums === 1 ? half : (half << BigInt(fullWidth)) | half;
  const ring = plan.accumulates
    ? m.reg('accumulator', uint(sums * fullWidth), { reset: halves })
    : m.reg('collected', uint(keptWidth));

  // Starting each sum from a half is all that rounding takes.
  const addend = mux(marks.isFirst, marks.isHalf, ring.bit(0));
  let carry = bool.of(false);
  if (plan.accumulates || isRounded) {
    const register = m.reg('carry', bool);
    register.next(marks.isGap.not().and(majority(bit, addend, register)));
    carry = register;
  }
  const shifts = plan.accumulates ? marks.isGap.not() : true;
  m.when(shifts, () => ring.next(concat(bit.xor(addend).xor(carry), ring.shr(1))));

  const kept = ring.shr(ring.width - keptWidth).as(new IntType(keptWidth, signed));
  if (signed || !isRounded) return kept;
  return mux(hasCarriedOut(m, plan, marks, carry), kept.type.max, kept);
}
