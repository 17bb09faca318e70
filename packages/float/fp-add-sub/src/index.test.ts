import { f16, f64 } from '@ip/float';
import { expect, it } from 'vitest';
import * as check from '../../float/src/family/operator.testing.js';
import { fpAddSub } from './index.js';
import known from './known-answers.json' with { type: 'json' };

it("gives the guide's design example and truth table", async () => {
  await check.expectAnswers(fpAddSub, { ...f64, latency: 7 }, known.designExample);
  await check.expectAnswers(fpAddSub, {}, [
    ...known.truthTable,
    '7F800000 FF800000 = 7FC00000 nan',
  ]);
});

it('subtracts, or does as add_sub says on each clock', async () => {
  await check.expectAnswers(fpAddSub, { ...f16, direction: 'sub' }, ['4200 3C00 = 4000']);
  await check.expectAnswers(fpAddSub, { ...f16, direction: 'variable' }, [
    '4200 3C00 1 = 4400',
    '4200 3C00 0 = 4000',
    '7C00 7C00 1 = 7C00 overflow',
    '7C00 7C00 0 = 7E00 nan',
  ]);
  expect(check.portNames(fpAddSub, { direction: 'sub' })).not.toContain('add_sub');
});

it('signs a zero by the rounding mode', () =>
  check.expectAnswers(fpAddSub, { ...f16, rounding: 'dynamic' }, [
    '3C00 BC00 0 = 0000 zero',
    '3C00 BC00 2 = 8000 zero',
    '8000 8000 0 = 8000 zero',
    '8001 8000 3 = 8000 zero',
  ]));

it('keeps subnormals, and overflows only from finite operands, under IEEE rules', () =>
  check.expectAnswers(fpAddSub, { ...f16, subnormals: 'ieee', flags: true }, [
    '0600 8400 = 0200 flags=00',
    '7C00 3C00 = 7C00 flags=00',
    '7BFF 7BFF = 7C00 overflow flags=05',
    '7C01 3C00 = 7E00 nan flags=10',
    'FE01 3C00 = 7E00 nan flags=00',
  ]));

it('has a latency of 11, or any other', async () => {
  expect([{}, f64].map((values) => fpAddSub.configure(values).timing.latency)).toEqual([11, 11]);
  await check.expectLatencies(fpAddSub, f16, [0, 7, 14]);
});

it('has a smaller circuit for area', () => {
  const lutsOf = (optimize) => fpAddSub.configure({ optimize }).figures.estimatedLuts.value;
  expect(lutsOf('area')).toBeLessThan(lutsOf('speed'));
});

it.each([
  { ...check.plainE4m3, subnormals: 'ieee', rounding: 'dynamic', direction: 'variable' },
  { ...check.e5m2, optimize: 'area' },
])('agrees with its model on every 8-bit pair: %j', (values) =>
  check.expectEveryOperandAgrees(fpAddSub, { ...values, flags: true }),
);
