import { range } from '@ip/common';
import { Bounded, biasOf, leadingZeros, oneOf, unpack, unpackNormalized } from '@ip/float';
import type { FloatResult, Operand, OperandOptions } from '@ip/float';
import { anyOf, bool, concat, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { alignedPowerCircuit, powerOfTwoCircuit, underRangeCircuit } from '../exponential/rtl.js';
import { logarithmOfCircuit } from '../logarithm/rtl.js';
import { roundApproximationCircuit } from '../rtl/round.js';
import { leadingBits } from '../rtl/sizes.js';
import { countWidthOf, powerPlan } from './plan.js';

/** An infinity counts as even. */
function parityOf(
  m: Builder,
  { format }: OperandOptions,
  { exponent, significand, isInfinite }: Operand,
): { isWhole: Bool; isOdd: Bool } {
  const [bias, { mantissaWidth }] = [biasOf(format), format];
  const wholeBits = new Bounded(exponent.offset(-bias).value, 0, mantissaWidth).value.bits;
  const ones = uint(significand.width).of(significand.type.max);
  const { fromUnit, isSmall, isLarge } = m.named({
    fromUnit: ones.shiftRight(wholeBits),
    isSmall: exponent.below(bias),
    isLarge: exponent.atLeast(bias + mantissaWidth + 1).or(isInfinite),
  });
  const afterUnit = concat(bool.of(false), fromUnit.shr(1));
  const isWhole = isLarge.or(isSmall.or(significand.and(afterUnit).any()).not());
  const isOdd = isWhole.and(isLarge.not()).and(significand.and(fromUnit).any());
  return m.named({ isWhole, isOdd });
}

/** For a whole b, the lowest bit of a^b is that of a, to the power b. Has the result a place for it? */
function keepsLowestBit(
  m: Builder,
  { format }: OperandOptions,
  [a, b]: readonly [Operand, Operand],
  resultExponent: Bounded,
): Bool {
  const [bias, { mantissaWidth }, width] = [biasOf(format), format, countWidthOf(format)];
  const distance = new Bounded(b.exponent.from(bias + width - 1).value, 0, width - 1).value.bits;
  const count = m.name('count', leadingBits(b.significand, width).shiftRight(distance));

  const reversed = concat(...range(a.significand.width).map((at) => a.significand.bit(at)));
  const zeros = new Bounded(leadingZeros(m, 'trailing', reversed).count, 0, mantissaWidth);
  const lowest = a.exponent
    .plus(zeros)
    .offset(-bias - mantissaWidth)
    .named(m, 'lowest');
  // So short a factor is not worth a multiplier.
  const rows = range(width).map((at) => {
    const row = mux(count.bit(at), lowest.value.shl(at), 0);
    return new Bounded(row, lowest.min * 2 ** at, Math.max(lowest.max, 0) * 2 ** at);
  });
  // The highest biased exponent of a number that has a place for that bit.
  const most = rows
    .reduce((sum, row) => sum.plus(row))
    .offset(bias + mantissaWidth)
    .named(m, 'most');

  const isShort = b.sign.not().and(b.exponent.below(bias + width));
  return m.name('fits', isShort.and(most.atLeast(1)).and(most.minus(resultExponent).atLeast(0)));
}

/** The special cases are those of C's pow. */
export function powerCircuit(
  m: Builder,
  options: OperandOptions,
  aBits: UInt,
  bBits: UInt,
): FloatResult {
  const plan = powerPlan(options);
  const { format } = options;
  const [bias, one] = [biasOf(format), oneOf(format)];
  const a = unpackNormalized(m.scope('a'), options, aBits);
  const b = unpack(m.scope('b'), options, bBits);
  const { isWhole, isOdd } = parityOf(m.scope('b'), options, b);

  const size = aBits.truncate(aBits.width - 1);
  const { hasUnitSize, isExtreme, shrinks } = m.named({
    hasUnitSize: size.eq(one),
    isExtreme: a.isZero.or(a.isInfinite),
    shrinks: new Bounded(size.shr(format.mantissaWidth)).below(bias).xor(b.sign),
  });
  const { isOne, isTrivial, hasNan } = m.named({
    isOne: b.isZero.or(hasUnitSize.and(a.sign.not())),
    isTrivial: b.isZero.or(hasUnitSize),
    hasNan: a.isNan.or(b.isNan),
  });
  const { isComplex, isLimit } = m.named({
    isComplex: a.sign.and(anyOf([isExtreme, isWhole, b.isZero, hasNan]).not()),
    isLimit: isExtreme.or(b.isInfinite).and(isTrivial.or(hasNan).not()),
  });

  const logarithm = logarithmOfCircuit(m.scope('log'), options, plan.logarithm, a);
  const factor = logarithm.significand.shr(logarithm.significand.width - 1 - plan.factorFraction);
  const exponent = logarithm.exponent
    .plus(b.exponent)
    .offset(-2 * bias)
    .named(m, 'exponent');
  const power = alignedPowerCircuit(m, options, plan, {
    negative: shrinks,
    product: m.name('product', b.significand.mul(factor)),
    exponent,
    isTiny: m.name('isTiny', isTrivial.or(exponent.below(plan.leastExponent))),
  });

  const isPowerOfTwo = a.significand.truncate(format.mantissaWidth).any().not();
  const result = powerOfTwoCircuit(m, options, power);
  const fits = mux(
    isPowerOfTwo,
    underRangeCircuit(options, power).not(),
    keepsLowestBit(m.scope('exact'), options, [a, b], result.exponent),
  );
  return roundApproximationCircuit(m, options, {
    ...result,
    sign: a.sign.and(isOdd),
    isExact: m.name('isExact', isTrivial.or(isWhole.and(fits))),
    isNan: hasNan.and(isOne.not()).or(isComplex),
    isInfinite: isLimit.and(shrinks.not()),
    isZero: isLimit,
    invalid: anyOf([a.isSignaling, b.isSignaling, isComplex]),
    divideByZero: isLimit.and(a.isZero).and(b.sign).and(b.isInfinite.not()),
  });
}
