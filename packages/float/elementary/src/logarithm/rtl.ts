import { Bounded, biasOf, leadingZeros, normalize, oneOf, shiftLeftInStages } from '@ip/float';
import { unpackNormalized, type FloatResult, type Magnitude, type OperandOptions } from '@ip/float';
import { anyOf, concat, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Base } from '../plan/bases.js';
import { constantProductCircuit, polynomialCircuit, shifted } from '../rtl/evaluate.js';
import { roundApproximationCircuit } from '../rtl/round.js';
import { log1pGuardBits, log1pPlan, logarithmPlans, type LogarithmPlan } from './plan.js';

/** The size of x as 2^octave (1 + u). */
interface Reduced {
  readonly octave: Bounded;
  readonly isFirstOctave: Bool;
  /** The fraction of x's significand. */
  readonly fraction: UInt;
  /** u is negative. */
  readonly isBelow: Bool;
  /** The size of u, whose top bit weighs 1/4. */
  readonly distance: UInt;
}

/** In octave 0, `distance` has been shifted left by `lift` places, which set its top bit. */
interface Lifted extends Reduced {
  readonly lift: Bounded;
}

export interface SignedMagnitude extends Magnitude {
  readonly sign: Bool;
}

function reduced(m: Builder, { format }: OperandOptions, x: Magnitude): Reduced {
  const fraction = x.significand.truncate(x.significand.width - 1);
  const isBelow = m.name('isBelow', fraction.msb);
  const bias = biasOf(format);
  const distance = mux(
    isBelow,
    fraction.neg().bits.truncate(fraction),
    fraction.shl(1).truncate(fraction),
  );
  return {
    octave: x.exponent.offset(-bias).plusOneIf(isBelow).named(m, 'octave'),
    fraction,
    isBelow,
    ...m.named({
      isFirstOctave: mux(isBelow, x.exponent.equals(bias - 1), x.exponent.equals(bias)),
      distance,
    }),
  };
}

function logarithmOfLifted(
  m: Builder,
  { format }: OperandOptions,
  plan: LogarithmPlan,
  { octave, isFirstOctave, fraction, isBelow, distance, lift }: Lifted,
): SignedMagnitude {
  const { ratio, octaves, sumWidth, sumFraction, searchWidth } = plan;
  const factor = polynomialCircuit(m, 'ratio', ratio, fraction).bits.truncate(ratio.width - 1);
  const product = m.name('product', distance.mul(factor));
  const cut = shifted(product, sumFraction - (distance.width + 1) - ratio.fractionWidth);

  const count = m.name('octaveCount', octave.value.abs().resize(octaves.inputWidth));
  const whole = constantProductCircuit(m, 'octaves', octaves, count);
  const sign = m.name('sign', mux(isFirstOctave, isBelow, octave.below(0)));
  const subtracts = m.name('subtracts', sign.xor(isBelow));
  const part = cut.resize(sumWidth);
  // The spare low bit carries in the 1 that turns a complement into a negative.
  const sum = concat(whole.shl(sumFraction - octaves.fractionWidth).resize(sumWidth), subtracts)
    .addWrap(concat(mux(subtracts, part.not(), part), subtracts))
    .shr(1);

  const normalized = normalize(m, 'normalized_sum', m.name('sum', sum), { searchWidth });
  const highest = biasOf(format) + sumWidth - 1 - sumFraction;
  return {
    sign,
    exponent: normalized.distance.plus(lift).from(highest).named(m, 'sum_exponent'),
    significand: normalized.value,
  };
}

/** The logarithm of a normalized size, before rounding. That of 1 is junk, but positive. */
export function logarithmOfCircuit(
  m: Builder,
  options: OperandOptions,
  plan: LogarithmPlan,
  x: Magnitude,
): SignedMagnitude {
  const parts = reduced(m, options, x);
  const { count } = leadingZeros(m, 'distance_zeros', parts.distance);
  const lift = m.name('lift', mux(parts.isFirstOctave, count, 0));
  return logarithmOfLifted(m, options, plan, {
    ...parts,
    distance: shiftLeftInStages(m, 'lifted', parts.distance, lift),
    lift: new Bounded(lift, 0, parts.distance.width - 1),
  });
}

export function logarithmCircuit(
  base: Base,
  m: Builder,
  options: OperandOptions,
  bits: UInt,
): FloatResult {
  const { mantissaWidth } = options.format;
  const plan = logarithmPlans[base](options);
  const x = unpackNormalized(m, options, bits);
  const value = logarithmOfCircuit(m, options, plan, x);

  // The base 2 logarithm of a power of two is whole, but may have too many bits.
  const wholeBits = value.significand.shr(plan.sumFraction);
  const lost = wholeBits.truncate(Math.max(wholeBits.width - mantissaWidth - 1, 0));
  const isExact =
    base === 2
      ? x.significand.truncate(mantissaWidth).any().or(lost.any()).not()
      : anyOf(plan.exactOperands.map((operand) => bits.eq(operand)));
  const isNegative = m.name('isNegative', x.sign.and(x.isZero.or(x.isNan).not()));
  return roundApproximationCircuit(m, options, {
    ...value,
    sign: value.sign.or(x.isZero).and(x.isInfinite.not()),
    isExact,
    isNan: x.isNan.or(isNegative),
    isInfinite: x.isInfinite.or(x.isZero),
    isZero: bits.eq(oneOf(options.format)),
    invalid: x.isSignaling.or(isNegative),
    divideByZero: x.isZero,
  });
}

/** 1 + x, normalized, with the smaller of the two cut at the guard bits of the larger. */
function plusOne(m: Builder, { format }: OperandOptions, x: SignedMagnitude): Magnitude {
  const bias = biasOf(format);
  const size = x.significand.shl(log1pGuardBits);
  const one = uint(size.width).of(1n << BigInt(size.width - 1));
  const isSmall = m.name('isSmall', x.exponent.below(bias));
  const gap = m.name('gap', x.exponent.offset(-bias).value.abs());
  const { larger, smaller } = m.named({
    larger: mux(isSmall, one, size).extend(size.width + 1),
    smaller: mux(isSmall, size, one)
      .shiftRight(gap)
      .extend(size.width + 1),
  });
  const sum = concat(larger, x.sign).addWrap(concat(mux(x.sign, smaller.not(), smaller), x.sign));

  const searchWidth = format.mantissaWidth + 3;
  const { value, distance } = normalize(m, 'normalized', sum.shr(1), { searchWidth });
  const top = new Bounded(mux(isSmall, bias, x.exponent.value), bias, x.exponent.max);
  return { exponent: top.offset(1).minus(distance).named(m, 'exponent'), significand: value };
}

export function log1pCircuit(m: Builder, options: OperandOptions, bits: UInt): FloatResult {
  const bias = biasOf(options.format);
  const x = unpackNormalized(m, options, bits);
  const sum = reduced(m, options, plusOne(m.scope('plus_one'), options, x));

  // Under 1/4 in size, x is u itself, with the bits that the sum has lost.
  const isNear = m.name('isNear', x.exponent.below(bias - 2));
  const lift = x.exponent.from(bias - 2);
  const value = logarithmOfLifted(m, options, log1pPlan(options), {
    ...sum,
    isBelow: mux(isNear, x.sign, sum.isBelow),
    distance: mux(isNear, x.significand.shl(log1pGuardBits), sum.distance),
    lift: new Bounded(mux(isNear, lift.value, 0), 0, lift.max).named(m, 'lift'),
  });

  const size = bits.truncate(bits.width - 1);
  const { isPole, isOutside } = m.named({
    isPole: x.sign.and(size.eq(oneOf(options.format))),
    isOutside: x.sign.and(size.gt(oneOf(options.format))).and(x.isNan.not()),
  });
  return roundApproximationCircuit(m, options, {
    ...value,
    sign: x.sign,
    isNan: x.isNan.or(isOutside),
    isInfinite: x.isInfinite.or(isPole),
    isZero: x.isZero,
    invalid: x.isSignaling.or(isOutside),
    divideByZero: isPole,
  });
}
