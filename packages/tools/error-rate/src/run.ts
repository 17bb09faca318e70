import { range } from '@ip/common';
import { noCounts, sumOf, type Counts } from './counts.js';
import { dispersion } from './interval.js';
import type { Job, Sweep } from './sweep.js';

/** One of several parts of a sweep, counted from 1. It takes every `count`th batch of each point. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface RunOptions {
  /** Where batches run, such as on a pool of threads. By default, here. */
  readonly measure?: (job: Job) => Promise<Counts>;
  /** How many batches to keep under way. Those past a point's end are thrown away. */
  readonly inFlight?: number;
  /** A batch that has been measured already, if it has. */
  readonly known?: (job: Job) => Counts | undefined;
  readonly onProgress?: (point: number, total: Counts) => void;
}

const whole: Shard = { index: 1, count: 1 };

export function batchesOf(sweep: Sweep, point: number, { index, count }: Shard): number[] {
  const batches = range(sweep.points[point]!.curve.batchEnds.length);
  return batches.filter((batch) => batch % count === index - 1);
}

/**
 * Whether a shard may stop. It cannot see the others' errors, so it goes on until it is four
 * standard deviations past its share. For a sweep in one part, this is the plain count of errors.
 */
export function hasEnough(total: Counts, errors: number, { count }: Shard): boolean {
  const share = errors / count;
  const burst = dispersion(total);
  return total.errors >= Math.min(errors, share + 4 * Math.sqrt(burst * share) + 4 * burst);
}

/** Batches are added up in their own order, so how many run at once changes nothing. */
async function runPoint(
  sweep: Sweep,
  point: number,
  shard: Shard,
  options: RunOptions,
): Promise<Counts[]> {
  const { inFlight = 1, known, onProgress } = options;
  const { measure = (job: Job) => Promise.resolve(sweep.measure(job)) } = options;
  const jobs = batchesOf(sweep, point, shard).map((batch) => ({ point, batch }));
  const started = new Map<Job, Promise<Counts>>();
  const start = (job: Job): void => {
    if (started.has(job) || known?.(job) !== undefined) return;
    const counts = measure(job);
    // Its failure is raised when its turn comes, and must not count as unhandled before that.
    counts.catch(() => undefined);
    started.set(job, counts);
  };

  const taken: Counts[] = [];
  let total = noCounts;
  for (const [place, job] of jobs.entries()) {
    let counts = known?.(job);
    if (counts === undefined) {
      jobs.slice(place, place + inFlight).forEach(start);
      counts = await started.get(job)!;
    }
    taken.push(counts);
    total = sumOf(total, counts);
    onProgress?.(point, total);
    if (hasEnough(total, sweep.plan.errors, shard)) break;
  }
  return taken;
}

/** For each point, the counts of each of the shard's batches. */
export async function runShard(
  sweep: Sweep,
  shard: Shard,
  options: RunOptions = {},
): Promise<Counts[][]> {
  const points: Counts[][] = [];
  for (const point of sweep.points.keys())
    points.push(await runPoint(sweep, point, shard, options));
  return points;
}

/** The totals of each point. */
export async function runSweep(sweep: Sweep, options: RunOptions = {}): Promise<Counts[]> {
  const totals: Counts[] = [];
  for (const point of sweep.points.keys()) {
    totals.push((await runPoint(sweep, point, whole, options)).reduce(sumOf));
  }
  return totals;
}
