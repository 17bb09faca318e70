import { biasOf, unpackFloat, withSign } from '@ip/float';
import type { Dyadic, OperandOptions, Rounded } from '@ip/float';
import { evaluateConstantProduct, evaluatePolynomial } from '../model/evaluate.js';
import { infinityResult, nanResult, roundApproximation, zeroResult } from '../model/results.js';
import type { Base } from '../plan/bases.js';
import { exponentialPlans, powerOfTwoPlan, type Alignment } from './plan.js';

/** A power that 2 is raised to, in the fixed point of `powerOfTwoPlan`. */
export interface Power {
  readonly negative: boolean;
  readonly size: bigint;
}

export const zeroPower: Power = { negative: false, size: 0n };

/** `product` × 2^exponent, cut to fixed point. */
export function alignedPower(
  options: OperandOptions,
  { productFraction, leastExponent, mostExponent }: Alignment,
  { negative, product, exponent }: { negative: boolean; product: bigint; exponent: number },
): Power {
  const { fractionWidth, reach } = powerOfTwoPlan(options);
  if (exponent < leastExponent) return zeroPower;
  if (exponent > mostExponent) return { negative, size: BigInt(reach) << BigInt(fractionWidth) };
  return { negative, size: product << BigInt(exponent + fractionWidth - productFraction) };
}

export function powerOfTwo(options: OperandOptions, { negative, size }: Power): Dyadic {
  const { fractionWidth, excess } = powerOfTwoPlan(options);
  // The size was cut, so its complement is as near the true power as its negative is.
  const power = negative ? ~size : size;
  const value = evaluatePolynomial(excess, BigInt.asUintN(fractionWidth, power));
  // An excess just outside 0 to 1 moves the exponent, and still rounds to the power of two.
  const point = BigInt(excess.fractionWidth);
  const exponent = (power >> BigInt(fractionWidth)) + (value >> point);
  return {
    negative: false,
    significand: (1n << point) | BigInt.asUintN(excess.fractionWidth, value),
    exponent: Number(exponent - point),
  };
}

/** Whether 2 to a whole power is under the least subnormal. */
export function isUnderRange(options: OperandOptions, { negative, size }: Power): boolean {
  const whole = size >> BigInt(powerOfTwoPlan(options).fractionWidth);
  return negative && whole >= biasOf(options.format) + options.format.mantissaWidth;
}

export function floatExponential(base: Base, options: OperandOptions, bits: bigint): Rounded {
  const { format, subnormals } = options;
  const x = unpackFloat(format, bits, subnormals);
  if (x.kind === 'nan') return nanResult(format, x);
  if (x.kind === 'infinite') return (x.negative ? zeroResult : infinityResult)(format, false);

  const plan = exponentialPlans[base](options);
  if (withSign(format, false, bits) < plan.tinyBelow) {
    return roundApproximation(options, powerOfTwo(options, zeroPower), x.kind === 'zero');
  }
  const power = alignedPower(options, plan, {
    negative: x.negative,
    product: evaluateConstantProduct(plan.product, x.significand),
    exponent: x.exponent + format.mantissaWidth,
  });
  const isWhole = BigInt.asUintN(powerOfTwoPlan(options).fractionWidth, power.size) === 0n;
  const isExact =
    base === 2 ? isWhole && !isUnderRange(options, power) : plan.exactOperands.includes(bits);
  return roundApproximation(options, powerOfTwo(options, power), isExact);
}
