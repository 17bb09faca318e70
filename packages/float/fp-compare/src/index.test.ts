import { f16 } from '@ip/float';
import { expect, it } from 'vitest';
import * as check from '../../float/src/family/operator.testing.js';
import { fpCompare } from './index.js';
import known from './known-answers.json' with { type: 'json' };

const [less, equal, greater] = ['alb aleb aneb', 'aeb ageb aleb', 'agb ageb aneb'];

it("gives the guide's design example", () =>
  check.expectAnswers(fpCompare, {}, known.designExample));

it('orders all signs and infinities, with the two zeros equal', () => {
  const ranks = { FC00: -3, C000: -2, BC00: -1, 8000: 0, '0000': 0, '3C00': 1, 4000: 2, '7C00': 3 };
  const lines = Object.entries(ranks).flatMap(([a, x]) =>
    Object.entries(ranks).map(([b, y]) => `${a} ${b} = ${x < y ? less : x > y ? greater : equal}`),
  );
  return check.expectAnswers(fpCompare, f16, lines);
});

it('tells subnormals apart only if it keeps them', async () => {
  await check.expectAnswers(fpCompare, f16, [`8001 0002 = ${equal}`, `0001 0000 = ${equal}`]);
  const kept = [`8001 0002 = ${less}`, `0001 0000 = ${greater}`];
  await check.expectAnswers(fpCompare, { ...f16, subnormals: 'ieee' }, kept);
});

it.each([
  [false, '00'],
  [true, '10'],
])('finds a NaN unordered; with signaling %s, a quiet one gives flags %s', (signaling, flags) =>
  check.expectAnswers(fpCompare, { ...f16, flags: true, signaling }, [
    `7E00 7E00 = aneb unordered flags=${flags}`,
    '3C00 FC01 = aneb unordered flags=10',
    `3C00 7C00 = ${less} flags=00`,
  ]),
);

it('has a latency of 3, or any other', async () => {
  expect(fpCompare.configure().timing.latency).toBe(3);
  await check.expectLatencies(fpCompare, {}, [1, 2, 3]);
});

it('refuses signaling without flags, and a core with no output', () => {
  expect(() => fpCompare.configure({ signaling: true })).toThrow(
    /^signaling: it applies only with flags/,
  );
  expect(() => fpCompare.configure({ statusPorts: [] })).toThrow(
    /^statusPorts: .* leaves no output/,
  );
});

it.each([{ ...check.plainE4m3, subnormals: 'ieee' }, check.e5m2])(
  'agrees with its model on every 8-bit pair: %j',
  (values) => check.expectEveryOperandAgrees(fpCompare, { ...values, flags: true }),
);
