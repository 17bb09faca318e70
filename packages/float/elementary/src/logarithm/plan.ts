// x is 2^octave (1 + u), with u from -1/4 to 1/2, so log x is octave log 2 + u g(u), where g(u) is
// log(1 + u) / u. As g is never small, the result keeps its relative precision when x is near 1.
import { bitsFor } from '@ip/common';
import { biasOf, type OperandOptions } from '@ip/float';
import { lnOf, perBase, type Base } from '../plan/bases.js';
import { planConstantProduct, type ConstantProduct } from '../plan/constant-product.js';
import { planPolynomial, type Polynomial } from '../plan/polynomial.js';
import { exactPowersOfTen } from '../plan/powers-of-ten.js';
import { perFormat } from '../plan/remembered.js';
import { fractionWidthFor } from '../plan/widths.js';
import { ln2, log1p } from '../precise/functions.js';
import type { Real } from '../precise/real.js';

export interface LogarithmRequest {
  readonly base: Base;
  /** The bits after the point in the operand's significand. */
  readonly fractionWidth: number;
  readonly relativeError: number;
}

export interface LogarithmPlan {
  /** g, of the significand's fraction t: u is t under a half, and from there (t - 1) / 2. */
  readonly ratio: Polynomial;
  /** The size of the octave, times log 2. */
  readonly octaves: ConstantProduct;
  readonly sumWidth: number;
  readonly sumFraction: number;
  /** The sum's leading 1 is among this many top bits. */
  readonly searchWidth: number;
}

/**
 * What an absolute error in each part does to the relative error of a natural logarithm. In octave
 * 0, u is scaled to at least 1/4 and g is over 0.81. Elsewhere u is under 1/2 and the sum over 0.287.
 */
const weights = { ratio: 1.75, cut: 5, octaves: 3.5 };
const LEAST_SUM = 0.19;
/** The share of the error that each of the two cheap parts may have. */
const SMALL_SHARE = 1 / 8;

export function planLogarithm(
  { format, subnormals }: OperandOptions,
  { base, fractionWidth, relativeError }: LogarithmRequest,
): LogarithmPlan {
  const scale = lnOf(base, 64).inverse().toNumber();
  const allowed = relativeError * scale;
  // Even with no subnormals, the 1 + x of log1p can be as small as the last bit of x.
  const { mantissaWidth } = format;
  const lowest = subnormals === 'ieee' ? biasOf(format) + mantissaWidth : mantissaWidth + 1;
  const octaves = planConstantProduct({
    constant: (precision) => ln2(precision).div(lnOf(base, precision)),
    inputWidth: bitsFor(BigInt(Math.max(biasOf(format) + 1, lowest)), false),
    error: (allowed * SMALL_SHARE) / weights.octaves,
  });
  const cutFraction = fractionWidthFor((allowed * SMALL_SHARE) / weights.cut);
  const sumFraction = Math.max(cutFraction, octaves.fractionWidth);
  const spent = weights.cut * 2 ** -sumFraction + weights.octaves * octaves.error;

  const ratioAt = (t: Real): Real => {
    const u = t.lt(0.5) ? t : t.sub(1).scaled(-1);
    return (u.isZero ? u.add(1) : log1p(u).div(u)).div(lnOf(base, t.precision));
  };
  const wholeWidth = bitsFor((octaves.max >> BigInt(octaves.fractionWidth)) + 1n, false);
  return {
    ratio: planPolynomial({
      f: ratioAt,
      inputWidth: fractionWidth,
      leastIndexWidth: 1,
      error: (allowed - spent) / weights.ratio,
    }),
    octaves,
    sumWidth: wholeWidth + sumFraction,
    sumFraction,
    searchWidth: wholeWidth + fractionWidthFor(LEAST_SUM * scale),
  };
}

export const logarithmPlans = perBase((base) =>
  perFormat((options) => {
    const fractionWidth = options.format.mantissaWidth;
    const relativeError = 2 ** -(fractionWidth + 2);
    return {
      ...planLogarithm(options, { base, fractionWidth, relativeError }),
      exactOperands: base === 10 ? exactPowersOfTen(options.format).map(({ power }) => power) : [],
    };
  }),
);

/** The bits past the format's with which log1p adds 1 to its operand. */
export const log1pGuardBits = 5;

/** Cutting 1 + x changes the result, relatively, by less than the weight of its last bit. */
export const log1pPlan = perFormat((options) => {
  const { mantissaWidth } = options.format;
  const sumFraction = mantissaWidth + log1pGuardBits;
  const relativeError = 2 ** -(mantissaWidth + 2) - 2 ** -sumFraction;
  return planLogarithm(options, { base: 'e', fractionWidth: sumFraction + 1, relativeError });
});
