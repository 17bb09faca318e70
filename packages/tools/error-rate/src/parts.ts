import { range, Refusal } from '@ip/common';
import * as z from 'zod/mini';
import { countNames, countsFrom, noCounts, sumOf, type Counts } from './counts.js';
import { planSchema } from './plan-schema.js';
import type { Plan } from './plan.js';
import { batchesOf, hasEnough, type Shard } from './run.js';
import type { Job, Sweep } from './sweep.js';

/** It changes whenever the same plan would give other batches. */
const format = 'ipcore ber part 1';

const count = z.number().check(z.gte(0));

const partSchema = z.object({
  format: z.literal(format),
  version: z.string(),
  plan: planSchema,
  shard: z.object({ index: z.int().check(z.gte(1)), count: z.int().check(z.gte(1)) }),
  points: z.array(z.array(z.array(count).check(z.length(countNames.length)))),
});

/** What one shard measured. */
export interface Part {
  /** Its file, for messages. */
  readonly name: string;
  /** Of the core. */
  readonly version: string;
  readonly plan: Plan;
  readonly shard: Shard;
  readonly points: readonly (readonly Counts[])[];
}

/** The file of a shard, from what `runShard` gave. */
export function partText(sweep: Sweep, shard: Shard, batches: readonly Counts[][]): string {
  const points = batches.map((point) =>
    point.map((counts) => countNames.map((name) => counts[name])),
  );
  const { version } = sweep.core.declaration;
  return `${JSON.stringify({ format, version, plan: sweep.plan, shard, columns: countNames, points })}\n`;
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function readPart(name: string, bytes: Uint8Array): Part {
  const { data } = partSchema.safeParse(jsonIn(new TextDecoder().decode(bytes)));
  if (data === undefined || data.shard.index > data.shard.count) {
    throw new Refusal(
      `${name} is not a whole part of a sweep, as this release's --shard writes it`,
    );
  }
  const points = data.points.map((rows) => rows.map((row) => countsFrom((_, at) => row[at]!)));
  return { ...data, name, points };
}

function settingsOf({ version, plan: { params, ...options }, shard }: Part): Map<string, unknown> {
  const named = Object.entries(params).map(
    ([name, value]) => [`parameter ${name}`, value] as const,
  );
  return new Map([
    ...Object.entries({ version, 'count of parts': shard.count, ...options }),
    ...named,
  ]);
}

function checkSameSweep(first: Part, other: Part): void {
  const [ours, theirs] = [settingsOf(first), settingsOf(other)];
  const shown = (value: unknown): string => (value === undefined ? 'unset' : JSON.stringify(value));
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const [a, b] = [shown(ours.get(key)), shown(theirs.get(key))];
    if (a === b) continue;
    const found = `${key} is ${a} in ${first.name}, but ${b} in ${other.name}`;
    throw new Refusal(`the parts are of different sweeps: ${found}`);
  }
}

/** The plan of a full set of parts. Refuses one that is missing, repeated or of another sweep. */
export function planOfParts(parts: readonly Part[]): Plan {
  const [first] = parts;
  if (first === undefined) throw new Refusal('there are no parts to merge');
  const { count } = first.shard;
  const names = new Map<number, string>();
  for (const part of parts) {
    checkSameSweep(first, part);
    const { index } = part.shard;
    if (names.has(index)) {
      throw new Refusal(
        `part ${index}/${count} is given twice: ${names.get(index)} and ${part.name}`,
      );
    }
    names.set(index, part.name);
  }
  if (names.size === count) return first.plan;

  const listed = 10;
  const indexes = range(Math.min(count, names.size + listed)).map((index) => index + 1);
  const missing = indexes.filter((index) => !names.has(index)).slice(0, listed);
  const more = count - names.size > listed ? ' and more' : '';
  throw new Refusal(
    `parts are missing: ${missing.map((index) => `${index}/${count}`).join(', ')}${more}`,
  );
}

function checkComplete(sweep: Sweep, { name, version, shard, points }: Part): void {
  const { id, version: ours } = sweep.core.declaration;
  if (version !== ours) throw new Refusal(`${name} is from ${id} ${version}, but this is ${ours}`);

  const isComplete = (taken: readonly Counts[], point: number): boolean => {
    const batches = batchesOf(sweep, point, shard);
    const fits = ({ bits, errors }: Counts, place: number): boolean =>
      place < batches.length &&
      bits === sweep.bitsIn({ point, batch: batches[place]! }) &&
      errors <= bits;
    const hasStopped = hasEnough(taken.reduce(sumOf, noCounts), sweep.plan.errors, shard);
    return taken.every(fits) && (hasStopped || taken.length === batches.length);
  };
  if (points.length === sweep.points.length && points.every(isComplete)) return;
  throw new Refusal(`${name} is damaged: its counts do not fit its own sweep`);
}

/** The batches that a full set of parts holds, as the option `known` of `runSweep`. */
export function batchesInParts(
  sweep: Sweep,
  parts: readonly Part[],
): (job: Job) => Counts | undefined {
  for (const part of parts) checkComplete(sweep, part);
  const inOrder = parts.toSorted((a, b) => a.shard.index - b.shard.index);
  return ({ point, batch }) =>
    inOrder[batch % parts.length]!.points[point]![Math.floor(batch / parts.length)];
}
