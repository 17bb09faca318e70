import { f16, f64 } from '@ip/float';
import { expect, it } from 'vitest';
import * as check from '../../float/src/family/operator.testing.js';
import { fpSqrt } from './index.js';
import known from './known-answers.json' with { type: 'json' };

it.each([28, 16])("gives the guide's design example and truth table at latency %i", (latency) =>
  check.expectAnswers(fpSqrt, { latency }, [...known.designExample, ...known.truthTable]),
);

it('is right for odd and even exponents, with no multiplier', async () => {
  await check.expectAnswers(fpSqrt, f16, [
    '4000 = 3DA8',
    '4400 = 4000',
    '3800 = 39A8',
    '3400 = 3800',
  ]);
  expect(check.logicOf(fpSqrt, f16)).not.toContain(' * ');
});

it('has one NaN, no overflow and roots of subnormals under IEEE rules', () =>
  check.expectAnswers(fpSqrt, { ...f16, subnormals: 'ieee', flags: true }, [
    'BC00 = 7E00 nan flags=10',
    '7C00 = 7C00 flags=00',
    '0001 = 0C00 flags=00',
    '8000 = 8000 zero flags=00',
  ]));

it('has a latency of five more than the fraction has bits, or any other', async () => {
  expect([{}, f64].map((values) => fpSqrt.configure(values).timing.latency)).toEqual([28, 57]);
  await check.expectLatencies(fpSqrt, f16, [0, 9, 15]);
});

it.each([check.plainE4m3, check.e5m2, check.e3m4])(
  'agrees with its model on every operand of %j',
  async (format) => {
    for (const subnormals of ['flush', 'ieee']) {
      await check.expectEveryOperandAgrees(fpSqrt, {
        ...format,
        subnormals,
        rounding: 'dynamic',
        flags: true,
      });
    }
  },
);
