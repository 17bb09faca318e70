import { range, Refusal } from '@ip/common';
import { bandsOf, gainAt, type Band, type BandOptions } from '../bands.js';
import { Rate, type Design } from '../design.js';
import { amplitudes, mirrored, type Parity } from '../linear-phase.js';
import { overshootWarnings } from '../measure.js';
import { exchange } from './exchange.js';
import { level } from './level.js';
import { problemOf, type Point, type Problem } from './problem.js';
import { firstReference } from './start.js';

export class ConvergenceRefusal extends Refusal {
  override readonly name: string = 'ConvergenceRefusal';

  constructor() {
    super(
      'Remez did not converge. As a rule the error sought is then too small to compute: ' +
        'use fewer taps, narrower gaps between the bands, or weights closer together',
    );
  }
}

const maxRounds = 100;
const maxStalls = 3;
/** How far the peak error may stand above the levelled one, which no filter can beat. */
const excess = { converged: 1e-6, accepted: 5e-3 };

const wantedAt = (problem: Problem, reference: readonly Point[]): number[] =>
  reference.map(({ band, frequency }) => gainAt(problem.bands[band]!, frequency));

function bestReference(problem: Problem): { reference: Point[]; error: number } {
  let reference = firstReference(problem);
  let best = { reference, error: 0, excess: Infinity };
  let highest = 0;
  for (let round = 0, stalls = 0; round < maxRounds && stalls < maxStalls; round++) {
    const fit = level(problem, reference, wantedAt(problem, reference));
    const error = Math.abs(fit.error);
    if (!(error > 0)) break;
    // In exact arithmetic the levelled error rises in every round.
    if (error <= highest) stalls++;
    highest = Math.max(highest, error);

    const next = exchange(problem, reference, fit);
    const peak = next.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
    if (peak / error - 1 < best.excess) best = { reference, error, excess: peak / error - 1 };
    if (best.excess < excess.converged || next.length < reference.length) break;
    reference = next;
  }
  if (best.excess > excess.accepted) throw new ConvergenceRefusal();
  return best;
}

/** The taps of a response, by the inverse transform of evenly spaced samples. */
function tapsOf({ length, parity }: Problem, amplitude: (frequency: number) => number): number[] {
  const wave = parity === 'symmetric' ? Math.cos : Math.sin;
  const table = Float64Array.from(range(2 * length), (step) => wave((Math.PI * step) / length));
  const samples = Float64Array.from(range(Math.floor(length / 2) + 1), (bin) => {
    const copies = bin === 0 || 2 * bin === length ? 1 : 2;
    return (copies * amplitude(bin / length)) / length;
  });
  return mirrored(length, parity, (offset) => {
    const stride = (2 * offset) | 0;
    let sum = 0;
    for (let bin = 0; bin < samples.length; bin++) {
      sum += samples[bin]! * table[(bin * stride) % table.length]!;
    }
    return sum;
  });
}

/** The taps with the least peak weighted error, for bands that have been checked. */
export function equiripple(length: number, parity: Parity, bands: readonly Band[]): number[] {
  const problem = problemOf(length, parity, bands);
  const { reference, error } = bestReference(problem);
  const wanted = wantedAt(problem, reference);

  // Samples in the gaps magnify rounding, so what the taps miss is fitted again and added.
  let taps = range(length).fill(0);
  let missed = wanted;
  for (let round = 0; round < 8; round++) {
    const correction = tapsOf(problem, level(problem, reference, missed).amplitude);
    taps = taps.map((tap, index) => tap + correction[index]!);
    missed = reference.map(
      ({ frequency }, at) => wanted[at]! - amplitudes(taps, frequency)[parity],
    );
    const deviation = reference.reduce((most, { band }, at) => {
      const weighted = Math.abs(missed[at]!) * bands[band]!.weight;
      return Math.max(most, Math.abs(weighted / error - 1));
    }, 0);
    if (deviation < (round < 3 ? excess.converged : excess.accepted)) return taps;
  }
  throw new ConvergenceRefusal();
}

/** The Parks-McClellan design: the least peak weighted error over the bands. */
export function remez(options: BandOptions): Design {
  const rate = new Rate(options);
  const bands = bandsOf(options, rate);
  const taps = equiripple(options.taps, options.symmetry ?? 'symmetric', bands);
  return rate.design(taps, bands, overshootWarnings(taps, bands, rate));
}
