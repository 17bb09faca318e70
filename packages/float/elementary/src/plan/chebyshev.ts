// Series in Chebyshev polynomials over -1 to 1, where none exceeds 1 in size. So a series is
// nowhere larger than the sum of the sizes of its coefficients.
import { range } from '@ip/common';
import { cos, pi } from '../precise/functions.js';
import { Real } from '../precise/real.js';

/** Coefficients in fixed point, the constant first. */
export type Series = readonly bigint[];

/**
 * For each of the first `count` among 2^indexWidth equal segments of 0 to 1, the series of `length`
 * terms that meets `f` at the Chebyshev nodes.
 */
export function fitSegments(
  f: (t: Real) => Real,
  shape: { indexWidth: number; count: number; length: number; fractionWidth: number },
): Series[] {
  const { indexWidth, count, length, fractionWidth } = shape;
  // The rest is for functions that lose bits to cancellation.
  const precision = fractionWidth + 48;
  const step = pi(precision).div(2 * length);
  const cosines = range(4 * length).map((turn) => cos(step.mul(turn)));
  const weights = cosines.map((cosine) => cosine.round(fractionWidth));
  const nodes = range(length).map((node) => cosines[2 * node + 1]!);

  return range(count).map((segment) => {
    const places = nodes.map((node) => node.add(2 * segment + 1).scaled(-indexWidth - 1));
    const values = places.map((t) => f(t).round(fractionWidth));
    return range(length).map((order) => {
      const weightAt = (node: number): bigint => weights[(order * (2 * node + 1)) % (4 * length)]!;
      const sum = values.reduce((total, value, node) => total + value * weightAt(node), 0n);
      return ((order === 0 ? sum : 2n * sum) / BigInt(length)) >> BigInt(fractionWidth);
    });
  });
}

/** z^power has 2^-this of the Chebyshev polynomial of its own order. */
export function leadingShift(power: number): number {
  return Math.max(power - 1, 0);
}

/**
 * Takes powers of z out of a series, from `degree` down. Each coefficient is what `settle` makes of
 * the ideal one, and the lower powers make up for most of the difference.
 */
export function takePowers(
  series: Series,
  degree: number,
  settle: (ideal: bigint, power: number) => bigint = (ideal) => ideal,
): { coefficients: bigint[]; left: Series } {
  const left = [...series];
  const coefficients: bigint[] = [];
  for (let power = degree; power >= 0; power--) {
    const coefficient = settle(left[power]! << BigInt(leadingShift(power)), power);
    coefficients[power] = coefficient;
    let binomial = 1n;
    for (let order = power, taken = 0; order >= 0; order -= 2, taken++) {
      left[order]! -= (coefficient * binomial) >> BigInt(order === 0 ? power : power - 1);
      binomial = (binomial * BigInt(power - taken)) / BigInt(taken + 1);
    }
  }
  return { coefficients, left };
}

/** The sum of the sizes of some coefficients. */
export function totalSize(coefficients: Series, fractionWidth: number): number {
  const sum = coefficients.reduce((total, each) => total + (each < 0n ? -each : each), 0n);
  return new Real(sum, -fractionWidth, 53).toNumber();
}
