import { gainAt } from '../bands.js';
import { turningPoints, withInnerEnds, type Sample } from '../peaks.js';
import { alternate, type Levelled } from './level.js';
import type { Point, Problem } from './problem.js';

/** A point, with the weighted error there. */
export type Extreme = Point & Sample;

const samplesPerRipple = 4;

/** The turning points of the error in a band. The grid follows the reference, as the ripples do. */
function extremesIn(problem: Problem, band: number, known: Extreme[], fit: Levelled): Extreme[] {
  const target = problem.bands[band]!;
  const [from, to] = problem.spans[band]!;
  const error = (frequency: number): number =>
    target.weight * (gainAt(target, frequency) - fit.amplitude(frequency));
  const sampleAt = (frequency: number): Sample => ({ frequency, value: error(frequency) });

  const inner = known.filter(({ frequency }) => frequency > from && frequency < to);
  const samples = [sampleAt(from)];
  for (const post of [...inner, sampleAt(to)]) {
    const start = samples.at(-1)!.frequency;
    const width = post.frequency - start;
    const steps = samplesPerRipple * Math.max(1, Math.round(width * problem.length));
    for (let step = 1; step < steps; step++) samples.push(sampleAt(start + (width * step) / steps));
    samples.push(post);
  }
  return turningPoints(withInnerEnds(samples, error), error).map(({ frequency, value }) => ({
    frequency,
    value,
    band,
  }));
}

const sizeOf = (extreme: Extreme): number => Math.abs(extreme.value);

/** Of each run of one sign, the largest. */
function alternating(extremes: readonly Extreme[]): Extreme[] {
  const kept: Extreme[] = [];
  for (const extreme of extremes) {
    const last = kept.at(-1);
    if (last === undefined) kept.push(extreme);
    else if (last.frequency === extreme.frequency) continue;
    else if (last.value > 0 !== extreme.value > 0) kept.push(extreme);
    else if (sizeOf(extreme) > sizeOf(last)) kept[kept.length - 1] = extreme;
  }
  return kept;
}

/** Drops the smallest until `count` are left: one from an end or two from within, to alternate. */
function trim(extremes: Extreme[], count: number): void {
  const size = (index: number): number => sizeOf(extremes[index]!);
  while (extremes.length > count) {
    const last = extremes.length - 1;
    const choices = last === count ? [0, last] : [...extremes.keys()];
    const smallest = choices.reduce((a, b) => (size(b) < size(a) ? b : a));
    if (smallest === 0 || smallest === last) extremes.splice(smallest, 1);
    else extremes.splice(size(smallest - 1) < size(smallest + 1) ? smallest - 1 : smallest, 2);
  }
}

/** The next reference: the largest errors that alternate in sign. */
export function exchange(problem: Problem, reference: readonly Point[], fit: Levelled): Extreme[] {
  const old = reference.map(({ frequency, band }, index) => ({
    frequency,
    value: alternate(index) * fit.error,
    band,
  }));
  const found = problem.bands
    .flatMap((_, band) => extremesIn(problem, band, old, fit))
    .filter((extreme) => sizeOf(extreme) > Math.abs(fit.error));
  // The old points stay in the running, so that there are always enough that alternate.
  const next = alternating([...old, ...found].sort((a, b) => a.frequency - b.frequency));
  trim(next, reference.length);
  return next;
}
