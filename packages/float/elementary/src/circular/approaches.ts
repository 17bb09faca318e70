import { ParameterRefusal, range } from '@ip/common';
import { biasOf, type FloatFormat } from '@ip/float';
import { remembered } from '../plan/remembered.js';
import { pi } from '../precise/functions.js';
import { Real } from '../precise/real.js';

/** The reduction of radians holds a bit of 1/π for each exponent. */
export const mostCircularExponentWidth = 11;

/** A number of the format that is very near a multiple of π/2. */
export interface Approach {
  readonly operand: Real;
  /** From that multiple, in right angles. */
  readonly distance: number;
}

/**
 * The n under `limit` that brings n × step nearest a multiple of `modulus`. It is the denominator of
 * the last convergent of step / modulus, and Euclid's remainders are the distances.
 */
function nearestMultiple(step: bigint, modulus: bigint, limit: bigint): { n: bigint; gap: bigint } {
  let before = { n: 0n, gap: modulus };
  let best = { n: 1n, gap: step % modulus };
  for (;;) {
    const term = before.gap / best.gap;
    const next = { n: before.n + term * best.n, gap: before.gap - term * best.gap };
    if (next.n >= limit) return best;
    [before, best] = [best, next];
  }
}

function findApproaches(format: FloatFormat): Approach[] {
  const { exponentWidth, mantissaWidth } = format;
  if (exponentWidth > mostCircularExponentWidth) {
    throw new ParameterRefusal(
      'exponentWidth',
      `found ${exponentWidth}, but for an angle in radians it must be from 3 to ${mostCircularExponentWidth}`,
    );
  }
  const bias = biasOf(format);
  const point = 3 * mantissaWidth + 96;
  const rightAngles = pi(bias + point + 32)
    .inverse()
    .scaled(1);
  const [modulus, limit] = [1n << BigInt(point), 2n << BigInt(mantissaWidth)];
  return range(bias + 1).map((octave) => {
    const exponent = octave - mantissaWidth;
    const { n, gap } = nearestMultiple(rightAngles.floor(exponent + point), modulus, limit);
    return { operand: new Real(n, exponent, 64), distance: new Real(gap, -point, 53).toNumber() };
  });
}

/** For each exponent from 0 up, the closest approach among the multiples of its last bit. */
export const closestApproaches = remembered(
  ({ exponentWidth, mantissaWidth }: FloatFormat) => `${exponentWidth} ${mantissaWidth}`,
  findApproaches,
);
