import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import * as rate from './index.js';
import { sweepOf } from './links.testing.js';

const { batchesInParts, partText, planOfParts, readPart, runShard, runSweep } = rate;

const sweep = sweepOf();
const unsplit = await runSweep(sweep);

it('stops at the first batch that reaches the errors, or else at the bits', () => {
  const results = rate.resultsOf(sweep, unsplit);
  expect(results.map((result) => result.stoppedBy)).toEqual(['errors', 'errors', 'bits']);
  expect(results[2].bits).toBe(3e6);
  const { errors, bits } = results[1];
  const lastBatch = sweep.measure({ point: 1, batch: bits / 100_000 - 1 });
  expect(errors).toBeGreaterThanOrEqual(2000);
  expect(errors - lastBatch.errors).toBeLessThan(2000);
});

it('gives the same whatever order its batches finish in', async () => {
  const random = new Random(1);
  const measure = (job) =>
    new Promise((resolve) => setTimeout(() => resolve(sweep.measure(job)), random.int(0, 5)));
  expect(await runSweep(sweep, { measure, inFlight: 7 })).toEqual(unsplit);
});

it('gives a point that depends on the seed, and not on the other points', async () => {
  expect(await runSweep(sweepOf({ ebN0Db: [4] }))).toEqual([unsplit[1]]);
  expect(await runSweep(sweepOf({ ebN0Db: [4], seed: 2 }))).not.toEqual([unsplit[1]]);
});

it('keeps the batches of the longest sweep few, and refuses a longer one', () => {
  const { batchEnds } = sweepOf({ maxBits: 1e15 }).curves[0];
  expect(batchEnds.at(-1)).toBe(1e11);
  expect(batchEnds.length).toBeLessThan(20_000);
  expect(() => sweepOf({ maxBits: 2e15 })).toThrow('maxBits');
});

it('writes CSV and an SVG plot', () => {
  const results = rate.resultsOf(sweep, unsplit);
  const lines = rate.csvText(results).trimEnd().split('\n');
  expect(lines).toHaveLength(4);
  expect(lines[3]).toBe('1/2,0,9,3000000,0,0.0000e+0,0.0000e+0,1.2227e-5,300,0,7.0000e-2,,bits');
  expect(rate.svgText(sweep, results)).toMatch(/bursts &[#\w]+;made up/);
  const [measured] = rate.errorRateCharts(sweep, results)[0].series;
  expect(measured.y).toEqual(unsplit.map(({ errors, bits }) => errors / bits));
});

describe('in parts', () => {
  const parsed = (name, text) => readPart(name, new TextEncoder().encode(text));

  async function textOf(own, index, count) {
    return partText(own, { index, count }, await runShard(own, { index, count }));
  }

  const partsOf = (own, count) =>
    Promise.all(
      range(count).map(async (at) => parsed(`p${at + 1}`, await textOf(own, at + 1, count))),
    );

  async function merged(own, parts) {
    let measured = 0;
    const measure = (job) => (measured++, Promise.resolve(own.measure(job)));
    expect(planOfParts(parts)).toEqual(own.plan);
    return {
      totals: await runSweep(own, { measure, known: batchesInParts(own, parts) }),
      measured,
    };
  }

  it.each([1, 2, 5, 40])('merges %i to the unsplit result, in any order', async (count) => {
    const parts = await partsOf(sweep, count);
    expect(await merged(sweep, parts.toReversed())).toEqual({ totals: unsplit, measured: 0 });
  });

  it('shares the work of a point that stops at its errors', async () => {
    const own = sweepOf({ ebN0Db: [4], errors: 20_000, maxBits: 1e9 });
    const [whole] = await runShard(own, { index: 1, count: 1 });
    const [quarter] = await runShard(own, { index: 2, count: 4 });
    expect(quarter.length / whole.length).toBeLessThan(0.4);
  });

  it('measures what a part left out because it met more than its share of errors', async () => {
    const lopsided = sweepOf({ ebN0Db: [9] });
    lopsided.measure = (job) => ({
      ...sweep.measure({ ...job, point: 2 }),
      errors: job.batch % 2 === 0 ? 400 : 0,
    });
    const { totals, measured } = await merged(lopsided, await partsOf(lopsided, 2));
    expect(totals).toEqual(await runSweep(lopsided));
    expect(measured).toBe(2);
  });

  it('refuses parts that are missing, repeated, foreign or damaged', async () => {
    const [first, second, third] = await partsOf(sweep, 3);
    const foreign = async (changes, count = 3) =>
      parsed('q', await textOf(sweepOf(changes), 2, count));
    const refusals = [
      [[second], 'parts are missing: 1/3, 3/3'],
      [[first, second, third, second], 'part 2/3 is given twice: p2 and p2'],
      [[first, await foreign({ seed: 2 }), third], 'seed is 1 in p1, but 2 in q'],
      [[first, await foreign({ params: { width: 9 } }), third], 'parameter width is unset in p1'],
      [[first, await foreign({}, 4), third], 'count of parts is 3 in p1, but 4 in q'],
      [
        [first, { ...second, points: second.points.map((point) => point.slice(1)) }, third],
        'p2 is damaged',
      ],
      [
        [first, second, third].map((part) => ({ ...part, version: '9' })),
        'p1 is from core-template 9',
      ],
    ];
    for (const [parts, reason] of refusals)
      await expect(merged(sweep, parts)).rejects.toThrow(reason);

    const text = await textOf(sweep, 1, 3);
    expect(() => parsed('cut', text.slice(0, -9))).toThrow('cut is not a whole part');
  });
});
