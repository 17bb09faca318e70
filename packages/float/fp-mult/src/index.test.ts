import { f16, f64 } from '@ip/float';
import { expect, it } from 'vitest';
import * as check from '../../float/src/family/operator.testing.js';
import { fpMult } from './index.js';
import known from './known-answers.json' with { type: 'json' };

it("gives the guide's design example and truth table", async () => {
  await check.expectAnswers(fpMult, { ...f64, latency: 6 }, known.designExample);
  await check.expectAnswers(fpMult, {}, known.truthTable);
});

it('gives zeros, infinities and even NaNs the sign of a product', () =>
  check.expectAnswers(fpMult, f16, [
    '8001 3C00 = 8000 zero',
    'FC00 3C00 = FC00 overflow',
    '7E01 BC00 = FE00 nan',
    'FC00 0001 = FE00 nan',
    'FC00 8000 = 7E00 nan',
  ]));

it('has one NaN, and no overflow from an infinity, under IEEE rules', () =>
  check.expectAnswers(fpMult, { ...f16, specialCases: 'ieee', flags: true }, [
    '7E01 BC00 = 7E00 nan flags=00',
    'FC00 0001 = 7E00 nan flags=10',
    'FC00 3C00 = FC00 flags=00',
  ]));

it('flushes a product that only a subnormal rounding would lift to normal', async () => {
  const operands = '00800000 3F7FFFFF';
  await check.expectAnswers(fpMult, {}, [`${operands} = 00000000 underflow zero`]);
  await check.expectAnswers(fpMult, { subnormals: 'ieee' }, [`${operands} = 00800000 underflow`]);
});

it('has a latency of 5, or any other', async () => {
  expect([{}, f64].map((values) => fpMult.configure(values).timing.latency)).toEqual([5, 5]);
  await check.expectLatencies(fpMult, f16, [1, 6, 10, 11]);
});

it('leaves synthesis no product to map to a DSP block, if told', () => {
  const multiplies = (dedicatedMultiplier) =>
    / \* /.test(check.logicOf(fpMult, { ...f16, dedicatedMultiplier }));
  expect(['auto', 'yes', 'no'].map(multiplies)).toEqual([true, true, false]);
});

it.each([
  { ...check.plainE4m3, subnormals: 'ieee', rounding: 'dynamic' },
  { ...check.e5m2, dedicatedMultiplier: 'no' },
])('agrees with its model on every 8-bit pair: %j', (values) =>
  check.expectEveryOperandAgrees(fpMult, { ...values, flags: true }),
);
