import { availableParallelism } from 'node:os';
import { extname, resolve } from 'node:path';
import { loadCore } from '@ip/catalog';
import { Refusal } from '@ip/common';
import {
  batchesInParts,
  csvText,
  partText,
  planOfParts,
  readPart,
  resultsOf,
  runShard,
  runSweep,
  svgText,
  Sweep,
  type Part,
  type RunOptions,
} from '@ip/error-rate';
import { readSmallFile } from '../../io/input.js';
import { commitAll, openOutput, type Output } from '../../io/output.js';
import { showProgress } from '../../io/progress.js';
import type { Shard } from '../../options.js';
import { printJson } from '../../print.js';
import { chosenSweep, type PlanOptions } from './plan.js';
import { Pool } from './pool.js';
import { progressOf, resultsText } from './show.js';

export interface BerOptions extends PlanOptions {
  readonly threads?: number;
  readonly output?: string;
  readonly plot?: string;
  readonly json?: true;
  readonly shard?: Shard;
  readonly merge?: readonly string[];
}

function checkOutputs({ output, plot, json, shard, merge = [] }: BerOptions): void {
  const isNamed = (path: string | undefined, ...extensions: string[]): boolean =>
    extensions.includes(extname(path ?? '').toLowerCase());
  if (shard !== undefined && (output === undefined || isNamed(output, '.csv', '.svg'))) {
    throw new Refusal('--shard writes a part for --merge; give it a file such as -o part1.json');
  }
  if (shard === undefined && isNamed(output, '.svg', '.json')) {
    throw new Refusal(`--output writes CSV, not ${output}; see --plot and --json`);
  }
  if (plot !== undefined && !isNamed(plot, '.svg')) {
    throw new Refusal(`--plot writes SVG, so its file must end in .svg, unlike ${plot}`);
  }
  if (json && output === '-') throw new Refusal('--json and -o - cannot share standard output');
  if (output !== undefined && merge.some((part) => resolve(part) === resolve(output))) {
    throw new Refusal(`the result would overwrite the part ${output}`);
  }
}

async function onThreads<T>(
  sweep: Sweep,
  { threads = availableParallelism() }: BerOptions,
  run: (options: RunOptions) => Promise<T>,
): Promise<T> {
  const pool = new Pool(sweep.plan, threads);
  try {
    // A few batches wait at each thread, so that none is idle while an answer travels.
    const inFlight = 4 * threads;
    return await run({
      measure: (job) => pool.measure(job),
      inFlight,
      onProgress: progressOf(sweep),
    });
  } finally {
    showProgress('');
    await pool.close();
  }
}

const write = (output: Output, text: string): Promise<void> =>
  output.write(new TextEncoder().encode(text));

/** Files are opened first here and below, so that a bad path shows before hours of work. */
async function measurePart(sweep: Sweep, shard: Shard, options: BerOptions): Promise<void> {
  const file = await openOutput(options.output!);
  const batches = await onThreads(sweep, options, (run) => runShard(sweep, shard, run));
  await write(file, partText(sweep, shard, batches));
  await commitAll([file]);
}

async function measureWhole(
  sweep: Sweep,
  options: BerOptions,
  known?: RunOptions['known'],
): Promise<void> {
  const csv = options.output === undefined ? undefined : await openOutput(options.output);
  const plot = options.plot === undefined ? undefined : await openOutput(options.plot);
  const totals = await onThreads(sweep, options, (run) => runSweep(sweep, { ...run, known }));
  const results = resultsOf(sweep, totals);

  if (csv !== undefined) await write(csv, csvText(results));
  if (plot !== undefined) await write(plot, svgText(sweep, results));
  await commitAll([csv, plot].filter((file) => file !== undefined));
  if (options.json) printJson({ ...sweep.plan, points: results });
  else if (options.output !== '-') console.log(resultsText(sweep, results));
}

async function merge(paths: readonly string[], options: BerOptions): Promise<void> {
  const parts: Part[] = [];
  for (const path of paths) parts.push(readPart(path, await readSmallFile(path)));
  const plan = planOfParts(parts);
  const sweep = new Sweep(await loadCore(plan.core), plan);
  await measureWhole(sweep, options, batchesInParts(sweep, parts));
}

export async function ber(id: string | undefined, options: BerOptions): Promise<void> {
  checkOutputs(options);
  if (options.merge !== undefined) {
    if (id === undefined && (options.settings ?? []).length === 0)
      return merge(options.merge, options);
    throw new Refusal('--merge takes the core and its parameters from the parts');
  }
  const sweep = await chosenSweep(id, options);
  if (options.shard === undefined) return measureWhole(sweep, options);
  return measurePart(sweep, options.shard, options);
}
