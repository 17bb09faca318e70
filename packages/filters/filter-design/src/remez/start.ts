import { range } from '@ip/common';
import type { Point, Problem } from './problem.js';

/** Points that crowd towards the edges of each band, as the ripples do. */
function candidates({ spans, terms }: Problem): Point[] {
  const total = spans.reduce((sum, [from, to]) => sum + to - from, 0);
  return spans.flatMap(([from, to], band) => {
    const steps = Math.ceil((12 * terms * (to - from)) / total + 4 * Math.sqrt(terms));
    return range(steps + 1).map((step) => {
      const share = Math.sin((Math.PI * step) / (2 * steps)) ** 2;
      return { band, frequency: Math.min(to, from + share * (to - from)) };
    });
  });
}

/**
 * The first reference, as Leja points: each is where the product of distances to the earlier ones
 * is largest. From evenly spaced points, a long filter's first error is lost in rounding.
 */
export function firstReference(problem: Problem): Point[] {
  const points = candidates(problem);
  const abscissas = Float64Array.from(points, (point) => Math.cos(2 * Math.PI * point.frequency));
  const products = Float64Array.from(
    points,
    ({ band, frequency }) => problem.bands[band]!.weight * problem.factor(frequency),
  );

  const chosen: Point[] = [];
  while (chosen.length <= problem.terms) {
    // The first points go one to each band, lest a narrow band have no say.
    const band = chosen.length < problem.bands.length ? chosen.length : -1;
    let best = 0;
    let largest = -1;
    for (let index = 0; index < products.length; index++) {
      if (products[index]! > largest && (band < 0 || points[index]!.band === band)) {
        best = index;
        largest = products[index]!;
      }
    }
    chosen.push(points[best]!);
    const taken = abscissas[best]!;
    const shrink = 1 / largest;
    for (let index = 0; index < products.length; index++) {
      products[index]! *= Math.abs(abscissas[index]! - taken) * shrink;
    }
  }
  return chosen.sort((a, b) => a.frequency - b.frequency);
}
