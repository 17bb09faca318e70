import { bitLength, oneOf, unpackFloat, withSign } from '@ip/float';
import type { Dyadic, OperandOptions, Rounded } from '@ip/float';
import { evaluateConstantProduct, evaluatePolynomial } from '../model/evaluate.js';
import { infinityResult, nanResult, roundApproximation, zeroResult } from '../model/results.js';
import type { Base } from '../plan/bases.js';
import { log1pGuardBits, log1pPlan, logarithmPlans, type LogarithmPlan } from './plan.js';

/** The size of x as 2^octave (1 + u). */
interface Reduced {
  readonly octave: number;
  /** The fraction of x's significand. */
  readonly fraction: bigint;
  readonly u: Dyadic;
}

function reduced({ significand, exponent }: Dyadic, fractionWidth: number): Reduced {
  const length = bitLength(significand);
  const one = 1n << BigInt(fractionWidth);
  const fraction = (significand << BigInt(fractionWidth + 1 - length)) - one;
  const negative = 2n * fraction >= one;
  return {
    octave: exponent + length - (negative ? 0 : 1),
    fraction,
    u: {
      negative,
      significand: negative ? one - fraction : 2n * fraction,
      exponent: -fractionWidth - 1,
    },
  };
}

function logarithmOfReduced(plan: LogarithmPlan, { octave, fraction, u }: Reduced): Dyadic {
  const { ratio, octaves, sumFraction } = plan;
  const product = u.significand * evaluatePolynomial(ratio, fraction);
  const cut = (unit: number): bigint => product << BigInt(u.exponent - ratio.fractionWidth - unit);
  if (octave === 0) {
    // As if u were scaled to lie from 1/4 to 1/2.
    const exponent = u.exponent + bitLength(u.significand) + 1 - sumFraction;
    return { negative: u.negative, significand: cut(exponent), exponent };
  }

  const negative = octave < 0;
  const whole = evaluateConstantProduct(octaves, BigInt(Math.abs(octave)));
  const part = u.negative === negative ? cut(-sumFraction) : -cut(-sumFraction);
  const significand = (whole << BigInt(sumFraction - octaves.fractionWidth)) + part;
  return { negative, significand, exponent: -sumFraction };
}

/** The logarithm of the size of x, which is not zero, before rounding. */
export function logarithmOf(plan: LogarithmPlan, x: Dyadic): Dyadic {
  return logarithmOfReduced(plan, reduced(x, plan.ratio.inputWidth));
}

export function isPowerOfTwo({ significand }: Dyadic): boolean {
  return (significand & (significand - 1n)) === 0n;
}

export function floatLogarithm(base: Base, options: OperandOptions, bits: bigint): Rounded {
  const { format, subnormals } = options;
  const x = unpackFloat(format, bits, subnormals);
  if (x.kind === 'zero') return infinityResult(format, true, true);
  if (x.kind === 'nan' || x.negative) return nanResult(format, x);
  if (x.kind === 'infinite') return infinityResult(format, false);

  const plan = logarithmPlans[base](options);
  const value = logarithmOf(plan, x);
  const lostWidth = Math.max(bitLength(value.significand) - format.mantissaWidth - 1, 0);
  const isExact =
    base === 2
      ? isPowerOfTwo(x) && BigInt.asUintN(lostWidth, value.significand) === 0n
      : plan.exactOperands.includes(bits);
  return roundApproximation(options, value, isExact);
}

/** 1 + x, with the smaller of the two cut at the guard bits of the larger. */
function plusOne(x: Dyadic, top: number, mantissaWidth: number): Dyadic {
  const exponent = Math.max(top - 1, 0) - mantissaWidth - log1pGuardBits;
  const one = 1n << BigInt(-exponent);
  const size = x.significand << BigInt(x.exponent - exponent);
  return { negative: false, significand: x.negative ? one - size : one + size, exponent };
}

export function floatLog1p(options: OperandOptions, bits: bigint): Rounded {
  const { format, subnormals } = options;
  const x = unpackFloat(format, bits, subnormals);
  const minusOne = withSign(format, true, oneOf(format));
  if (x.kind === 'zero') return zeroResult(format, x.negative);
  if (bits === minusOne) return infinityResult(format, true, true);
  if (x.kind === 'nan' || bits > minusOne) return nanResult(format, x);
  if (x.kind === 'infinite') return infinityResult(format, false);

  const plan = log1pPlan(options);
  const top = x.exponent + bitLength(x.significand);
  const sum = reduced(plusOne(x, top, format.mantissaWidth), plan.ratio.inputWidth);
  // Under 1/4 in size, x is u itself, with the bits that the sum has lost.
  return roundApproximation(options, logarithmOfReduced(plan, top <= -2 ? { ...sum, u: x } : sum));
}
