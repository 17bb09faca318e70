// The circuit that every inverse function ends in.
import { bitsFor } from '@ip/common';
import { Bounded, addWithCarry, biasOf } from '@ip/float';
import type { FloatResult, Magnitude, OperandOptions } from '@ip/float';
import { bool, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { lookUp, polynomialCircuit, shifted } from '../rtl/evaluate.js';
import { roundApproximationCircuit } from '../rtl/round.js';
import { chosenBounded, fixedExponent, leadingBits, normalized } from '../rtl/sizes.js';
import type { AnglePlan } from './plan.js';

/** An angle as `rightAngles`, plus or minus the arc of s. */
export interface ReducedAngle {
  readonly sign: Bool;
  readonly rightAngles: UInt;
  readonly subtracts: Bool;
  /** Normalized, and at most a little over 1. */
  readonly s: Magnitude;
  /** s is 0, whatever it holds. */
  readonly hasNoArc: Bool;
  readonly isHalved?: Bool;
  /** The angle is an odd multiple of π/4. */
  readonly isDiagonal?: Bool;
  readonly isNan: Bool;
  readonly invalid: Bool;
}

/** The sum is over a quarter. */
const SEARCHED_FRACTION = 2;

/** s in fixed point, as wide as its significand, and held under 1. */
function fractionOf(m: Builder, bias: number, s: Magnitude, isZero: Bool): UInt {
  const shortfall = s.exponent.from(bias - 1);
  const distance = new Bounded(shortfall.value, 0, shortfall.max).named(m, 'distance');
  const aligned = m.name('aligned', s.significand.shiftRight(distance.value.bits));
  const held = mux(s.exponent.atLeast(bias), aligned.type.max, aligned);
  return m.name('fraction', mux(isZero, 0, held));
}

export function angleCircuit(
  m: Builder,
  plan: AnglePlan,
  options: OperandOptions,
  reduced: ReducedAngle,
): FloatResult {
  const { ratio, sumFraction } = plan;
  const never = bool.of(false);
  const { rightAngles, subtracts, hasNoArc, isHalved = never, isDiagonal = never } = reduced;
  const bias = biasOf(options.format);
  const s = {
    exponent: new Bounded(reduced.s.exponent.value, reduced.s.exponent.min, bias),
    significand: leadingBits(reduced.s.significand, ratio.inputWidth),
  };
  const fraction = fractionOf(m, bias, s, hasNoArc);
  const value = polynomialCircuit(m, 'ratio', ratio, fraction).bits.truncate(ratio.width - 1);

  // An arc with nothing added to it stays in floating point.
  const isAlone = m.name('isAlone', rightAngles.any().not());
  const fixed = mux(isHalved, fraction.shr(1).extend(fraction), fraction);
  const product = m.name(
    'product',
    m.name('factor', mux(isAlone, s.significand, fixed)).mul(value),
  );
  const offsets = plan.offsets.slice(0, 2 ** rightAngles.width);
  const type = uint(bitsFor(offsets.at(-1)!, false));
  const arc = shifted(product, sumFraction - ratio.inputWidth - ratio.fractionWidth).resize(type);
  const offset = m.name('offset', lookUp(rightAngles, type, offsets));
  const sum = m.name('sum', addWithCarry(offset, mux(subtracts, arc.not(), arc), subtracts));

  const wholeWidth = type.width - sumFraction;
  const lowered = s.exponent.minus(fixedExponent(0), isHalved);
  const octave = chosenBounded(isAlone, lowered, fixedExponent(bias - 1)).named(m, 'octave');
  const size = { exponent: octave.offset(wholeWidth + plan.sumExponent), significand: sum };
  return roundApproximationCircuit(m, options, {
    ...normalized(m, 'normalized_sum', size, wholeWidth + SEARCHED_FRACTION),
    sign: reduced.sign,
    isExact: hasNoArc.or(isDiagonal).and(plan.scaleByPi),
    isNan: reduced.isNan,
    isZero: hasNoArc.and(isAlone),
    invalid: reduced.invalid,
  });
}
