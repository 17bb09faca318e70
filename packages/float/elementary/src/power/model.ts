import { Flag, biasOf, bitLength, oneOf, unpackFloat, withSign } from '@ip/float';
import type { Dyadic, FloatFormat, OperandOptions, Rounded, Unpacked } from '@ip/float';
import { alignedPower, isUnderRange, powerOfTwo } from '../exponential/model.js';
import { isPowerOfTwo, logarithmOf } from '../logarithm/model.js';
import { infinityResult, nanResult, roundApproximation, zeroResult } from '../model/results.js';
import { fixedOf, octaveOf } from '../model/sizes.js';
import { countWidthOf, powerPlan } from './plan.js';

/** The exponent of the lowest bit that is set. */
function lowestOf({ significand, exponent }: Dyadic): number {
  return exponent + bitLength(significand & -significand) - 1;
}

/** An infinity counts as even. */
function parityOf(value: Unpacked): 'even' | 'odd' | 'none' {
  if (value.significand === 0n) return 'even';
  const lowest = lowestOf(value);
  return lowest > 0 ? 'even' : lowest === 0 ? 'odd' : 'none';
}

/** For a whole b, the lowest bit of a^b is that of a, to the power b. Has the result a place for it? */
function keepsLowestBit(format: FloatFormat, a: Dyadic, b: Dyadic, result: Dyadic): boolean {
  if (b.negative || octaveOf(b) >= countWidthOf(format)) return false;
  const lastPlace = Math.max(octaveOf(result), 1 - biasOf(format)) - format.mantissaWidth;
  return lowestOf(a) * Number(fixedOf(b, 0)) >= lastPlace;
}

/** The special cases are those of C's pow. */
export function floatPower(options: OperandOptions, aBits: bigint, bBits: bigint): Rounded {
  const { format, subnormals } = options;
  const [a, b] = [unpackFloat(format, aBits, subnormals), unpackFloat(format, bBits, subnormals)];
  const [one, size] = [oneOf(format), withSign(format, false, aBits)];
  if (b.kind === 'zero' || aBits === one) {
    return { bits: one, flags: a.signaling || b.signaling ? Flag.invalid : 0 };
  }
  if (a.kind === 'nan' || b.kind === 'nan') return nanResult(format, a, b);

  const parity = parityOf(b);
  const negative = a.negative && parity === 'odd';
  const isExtreme = a.kind === 'zero' || a.kind === 'infinite';
  if (a.negative && !isExtreme && parity === 'none') return nanResult(format);
  if (size === one) return { bits: withSign(format, negative, one), flags: 0 };
  if (isExtreme || b.kind === 'infinite') {
    if (size < one !== b.negative) return zeroResult(format, negative);
    return infinityResult(format, negative, a.kind === 'zero' && b.kind !== 'infinite');
  }

  const plan = powerPlan(options);
  const logarithm = logarithmOf(plan.logarithm, a);
  const leading = bitLength(logarithm.significand) - 1;
  const power = alignedPower(options, plan, {
    negative: logarithm.negative !== b.negative,
    product: b.significand * (logarithm.significand >> BigInt(leading - plan.factorFraction)),
    exponent: logarithm.exponent + leading + b.exponent + format.mantissaWidth,
  });
  const result = { ...powerOfTwo(options, power), negative };
  const fits = isPowerOfTwo(a)
    ? !isUnderRange(options, power)
    : keepsLowestBit(format, a, b, result);
  return roundApproximation(options, result, parity !== 'none' && fits);
}
