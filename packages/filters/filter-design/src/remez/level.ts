import type { Point, Problem } from './problem.js';

/** The response whose weighted error at the reference is `error`, with alternating signs. */
export interface Levelled {
  /** Wanted less achieved, at the first point of the reference. */
  readonly error: number;
  readonly amplitude: (frequency: number) => number;
}

export const alternate = (index: number): number => (index % 2 === 0 ? 1 : -1);

const huge = 2 ** 500;

/** The sizes of the barycentric weights. The products outrun a double, so exponents go apart. */
function barycentricSizes(nodes: Float64Array): Float64Array {
  const products = Array.from(nodes, (node, self) => {
    let mantissa = 1;
    let exponent = 0;
    for (let other = 0; other < nodes.length; other++) {
      if (other !== self) mantissa *= Math.abs(node - nodes[other]!);
      if (mantissa > huge) {
        mantissa /= huge;
        exponent += 500;
      } else if (mantissa < 1 / huge) {
        mantissa *= huge;
        exponent -= 500;
      }
    }
    const rest = Math.round(Math.log2(mantissa));
    return { mantissa: mantissa / 2 ** rest, exponent: exponent + rest };
  });
  const least = products.reduce((low, { exponent }) => Math.min(low, exponent), Infinity);
  return Float64Array.from(
    products,
    ({ mantissa, exponent }) => 2 ** (least - exponent) / mantissa,
  );
}

function interpolate(
  x: number,
  nodes: Float64Array,
  weights: Float64Array,
  values: Float64Array,
): number {
  let numerator = 0;
  let denominator = 0;
  for (let index = 0; index < nodes.length; index++) {
    const term = weights[index]! / (x - nodes[index]!);
    numerator += term * values[index]!;
    denominator += term;
  }
  return Number.isFinite(denominator) ? numerator / denominator : (values[nodes.indexOf(x)] ?? NaN);
}

/** Fits the gains that are `wanted` at the points of the reference. */
export function level(
  problem: Problem,
  reference: readonly Point[],
  wanted: readonly number[],
): Levelled {
  const nodes = Float64Array.from(reference, ({ frequency }) => Math.cos(2 * Math.PI * frequency));
  const weights = barycentricSizes(nodes).map((size, index) => alternate(index) * size);
  const factors = reference.map(({ frequency }) => problem.factor(frequency));
  const targets = wanted.map((gain, index) => gain / factors[index]!);
  const slacks = reference.map(
    ({ band }, index) => alternate(index) / (problem.bands[band]!.weight * factors[index]!),
  );

  const weighted = (values: readonly number[]): number =>
    values.reduce((sum, value, index) => sum + weights[index]! * value, 0);
  const error = weighted(targets) / weighted(slacks);
  const values = Float64Array.from(targets, (target, index) => target - error * slacks[index]!);
  const amplitude = (frequency: number): number =>
    problem.factor(frequency) *
    interpolate(Math.cos(2 * Math.PI * frequency), nodes, weights, values);
  return { error, amplitude };
}
