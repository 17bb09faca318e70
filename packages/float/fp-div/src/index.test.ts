import { f16, f64 } from '@ip/float';
import { expect, it } from 'vitest';
import * as check from '../../float/src/family/operator.testing.js';
import { fpDiv } from './index.js';
import known from './known-answers.json' with { type: 'json' };

it.each([{ latency: 6 }, {}, { optimize: 'area' }])(
  "gives the guide's design example and truth table with %j",
  (values) => check.expectAnswers(fpDiv, values, [...known.designExample, ...known.truthTable]),
);

it('does not call a NaN over zero a division by zero under IEEE rules', () =>
  check.expectAnswers(fpDiv, { ...f16, subnormals: 'ieee', flags: true }, [
    '7E00 0000 = 7E00 nan flags=00',
    '8001 0000 = FC00 division_by_zero flags=08',
    '0000 0000 = 7E00 nan flags=10',
    '0400 4000 = 0200 flags=00',
  ]));

it("takes the guide's long latency, and divides by digits from there up", () => {
  const formats = [
    {},
    f64,
    { exponentWidth: 11, mantissaWidth: 41 },
    { exponentWidth: 11, mantissaWidth: 42 },
  ];
  expect(formats.map((values) => fpDiv.configure(values).timing.latency)).toEqual([33, 61, 51, 51]);
  const architectureAt = (latency) => fpDiv.configure({ latency }).params.architecture;
  expect([14, 32, 33].map(architectureAt)).toEqual(['multiplier', 'multiplier', 'digit']);
});

it('has three different circuits, of which only one multiplies', () => {
  const circuits = [{}, { optimize: 'area' }, { architecture: 'multiplier' }].map((values) =>
    check.logicOf(fpDiv, { ...f16, ...values }),
  );
  expect(new Set(circuits).size).toBe(3);
  expect(circuits.map((text) => / \* /.test(text))).toEqual([false, false, true]);
});

it('has any latency', () => check.expectLatencies(fpDiv, f16, [6, 14, 19]));

it('refuses optimize where there is no digit circuit', () => {
  expect(() => fpDiv.configure({ latency: 6, optimize: 'area' })).toThrow(
    /^optimize: it applies only/,
  );
  expect(fpDiv.configure({ latency: 6 }).params).not.toHaveProperty('optimize');
});

it.each([
  { ...check.plainE4m3, subnormals: 'ieee', rounding: 'dynamic' },
  { ...check.e3m4, architecture: 'multiplier' },
])('agrees with its model on every 8-bit pair: %j', (values) =>
  check.expectEveryOperandAgrees(fpDiv, { ...values, flags: true }),
);
