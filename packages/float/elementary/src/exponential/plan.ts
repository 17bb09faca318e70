// base^x is 2^y, with y = x log2(base) in fixed point. Its whole part is the result's exponent, and a
// polynomial of its fraction gives the significand.
import { biasOf, type OperandOptions } from '@ip/float';
import { patternOf } from '../operands.js';
import { lnOf, perBase, type Base } from '../plan/bases.js';
import { planConstantProduct, type ConstantProduct } from '../plan/constant-product.js';
import { planPolynomial, type Polynomial } from '../plan/polynomial.js';
import { exactPowersOfTen } from '../plan/powers-of-ten.js';
import { perFormat } from '../plan/remembered.js';
import { exp, ln2 } from '../precise/functions.js';
import { Real } from '../precise/real.js';

export interface PowerOfTwoPlan {
  /** The bits of y after the point. */
  readonly fractionWidth: number;
  /** How far y may be out before it is cut to those. */
  readonly inputError: number;
  /** From this size of y, the result is infinite or zero. */
  readonly reach: number;
  /** 2^t - 1. */
  readonly excess: Polynomial;
}

/** The slope of 2^t is at most 2 ln 2 from 0 to 1, and a little more just past 1. */
const STEEPEST = 1.42;

/** The significand is from 1 to 2, and must be out by less than half an ulp before rounding. */
export const powerOfTwoPlan = perFormat(({ format, subnormals }): PowerOfTwoPlan => {
  const { mantissaWidth } = format;
  const fractionWidth = mantissaWidth + 5;
  const inputError = 2 ** -fractionWidth;
  return {
    fractionWidth,
    inputError,
    reach: biasOf(format) + 3 + (subnormals === 'ieee' ? mantissaWidth : 0),
    excess: planPolynomial({
      f: (t) => exp(t.mul(ln2(t.precision))).sub(1),
      inputWidth: fractionWidth,
      error: 2 ** -(mantissaWidth + 1) - STEEPEST * (inputError + 2 ** -fractionWidth),
    }),
  };
});

/** How a product with an exponent becomes y. */
export interface Alignment {
  readonly productFraction: number;
  /** Under this exponent y counts as 0. */
  readonly leastExponent: number;
  /** Over this one y is out of reach. */
  readonly mostExponent: number;
}

export interface ExponentialPlan extends Alignment {
  /** The significand times log2(base). */
  readonly product: ConstantProduct;
  /** The result is 1 for an operand whose size, as a pattern, is under this. */
  readonly tinyBelow: bigint;
  /** In base 10, the operands other than zero whose results are exact. */
  readonly exactOperands: readonly bigint[];
}

function planExponential(base: Base, options: OperandOptions): ExponentialPlan {
  const { format, subnormals } = options;
  const { mantissaWidth } = format;
  const { reach, inputError } = powerOfTwoPlan(options);
  const constant = (precision: number): Real => lnOf(base, precision).div(ln2(precision));

  let mostExponent = 0;
  while (
    mostExponent < biasOf(format) &&
    constant(64)
      .scaled(mostExponent + 1)
      .lt(reach)
  ) {
    mostExponent++;
  }
  const product = planConstantProduct({
    constant,
    inputWidth: mantissaWidth + 1,
    inputFraction: mantissaWidth,
    error: inputError / 2 ** mostExponent,
  });

  // Below it x ln(base) is under 2^-(mantissaWidth + 1), the step from 1 to the number before.
  const leastExponent = -mantissaWidth - (base === 10 ? 3 : 2);
  const tiny = patternOf(format, new Real(1n, leastExponent, 1));
  const leastNonZero = subnormals === 'ieee' ? 1n : 1n << BigInt(mantissaWidth);
  return {
    product,
    productFraction: product.fractionWidth,
    leastExponent,
    mostExponent,
    tinyBelow: tiny > leastNonZero ? tiny : leastNonZero,
    exactOperands: base === 10 ? exactPowersOfTen(format).map(({ exponent }) => exponent) : [],
  };
}

export const exponentialPlans = perBase((base) =>
  perFormat((options) => planExponential(base, options)),
);
