import { Bounded, biasOf, unpack } from '@ip/float';
import type { FloatResult, Magnitude, OperandOptions } from '@ip/float';
import { anyOf, bool, concat, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Base } from '../plan/bases.js';
import { constantProductCircuit, polynomialCircuit, shifted } from '../rtl/evaluate.js';
import { roundApproximationCircuit } from '../rtl/round.js';
import { exponentialPlans, powerOfTwoPlan, type Alignment } from './plan.js';

/** A power that 2 is raised to, in the fixed point of `powerOfTwoPlan`. */
export interface PowerSignals {
  readonly negative: Bool;
  readonly size: UInt;
}

export interface ScaledProduct {
  readonly negative: Bool;
  readonly product: UInt;
  /** Unbiased. */
  readonly exponent: Bounded;
  /** Makes the power 0. It must be high for an exponent under the least. */
  readonly isTiny: Bool;
}

export function alignedPowerCircuit(
  m: Builder,
  options: OperandOptions,
  { productFraction, leastExponent, mostExponent }: Alignment,
  { negative, product, exponent, isTiny }: ScaledProduct,
): PowerSignals {
  const { fractionWidth } = powerOfTwoPlan(options);
  const highest = shifted(product, mostExponent + fractionWidth - productFraction);
  const longest = mostExponent - Math.max(leastExponent, exponent.min);
  const distance = new Bounded(exponent.from(mostExponent).value, 0, longest).named(m, 'distance');
  // One more bit at the top takes a huge power out of reach, whatever the others hold.
  const isHuge = m.name('isHuge', exponent.atLeast(mostExponent + 1));
  const size = concat(isHuge, highest.shiftRight(distance.value.bits));
  return m.named({ negative: negative.and(isTiny.not()), size: mux(isTiny, 0, size) });
}

export function powerOfTwoCircuit(
  m: Builder,
  options: OperandOptions,
  { negative, size }: PowerSignals,
): Magnitude {
  const { fractionWidth, excess } = powerOfTwoPlan(options);
  const power = m.name('power', concat(negative, mux(negative, size.not(), size)).asSigned());
  const value = polynomialCircuit(m, 'excess', excess, power.bits.truncate(fractionWidth));

  // An excess just outside 0 to 1 moves the exponent, and still rounds to the power of two.
  const wholeOf = (end: bigint): number => Number(end >> BigInt(excess.fractionWidth));
  const carry = new Bounded(
    value.shr(excess.fractionWidth),
    wholeOf(excess.min),
    wholeOf(excess.max),
  );
  const whole = new Bounded(power.shr(fractionWidth)).offset(biasOf(options.format));
  return {
    exponent: whole.plus(carry).named(m, 'result_exponent'),
    significand: concat(bool.of(true), value.bits.truncate(excess.fractionWidth)),
  };
}

/** Whether 2 to a whole power is under the least subnormal. A flushed result needs no such test. */
export function underRangeCircuit(options: OperandOptions, { negative, size }: PowerSignals): Bool {
  const { format, subnormals } = options;
  const whole = new Bounded(size.shr(powerOfTwoPlan(options).fractionWidth));
  const isFar = whole.atLeast(biasOf(format) + format.mantissaWidth);
  return negative.and(isFar).and(subnormals === 'ieee');
}

/** The limit's trailing zeros need no comparing. */
function isUnder(value: UInt, limit: bigint): Bool {
  return limit % 2n === 0n ? isUnder(value.shr(1), limit / 2n) : value.lt(limit);
}

export function exponentialCircuit(
  base: Base,
  m: Builder,
  options: OperandOptions,
  bits: UInt,
): FloatResult {
  const plan = exponentialPlans[base](options);
  const x = unpack(m, options, bits);
  const isTiny = m.name('isTiny', isUnder(bits.truncate(bits.width - 1), plan.tinyBelow));
  const power = alignedPowerCircuit(m, options, plan, {
    negative: x.sign,
    product: constantProductCircuit(m, 'scaled', plan.product, x.significand),
    exponent: x.exponent.offset(-biasOf(options.format)),
    isTiny,
  });

  const isWhole = power.size.truncate(powerOfTwoPlan(options).fractionWidth).any().not();
  const isSpecial =
    base === 2
      ? isWhole.and(isTiny.or(underRangeCircuit(options, power)).not())
      : anyOf(plan.exactOperands.map((operand) => bits.eq(operand)));
  return roundApproximationCircuit(m, options, {
    ...powerOfTwoCircuit(m, options, power),
    sign: bool.of(false),
    isExact: m.name('isExact', x.isZero.or(isSpecial)),
    isNan: x.isNan,
    isInfinite: x.isInfinite.and(x.sign.not()),
    isZero: x.isInfinite,
    invalid: x.isSignaling,
  });
}
