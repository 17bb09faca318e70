import { Flag, decimalToFloat, f16, f32 } from '@ip/float';
import { lacks } from '@ip/testing';
import { expect, it } from 'vitest';
import { elementaryFunctions } from '../functions.js';
import { everyOperand, expectCircuitAgrees, expectFaithful } from '../judge.testing.js';
import { format, someOperands } from '../judge.testing.js';
import { expectKnownAnswers } from '../known-answers.testing.js';
import { inBothModes, wideFormats } from '../suite.testing.js';
import known from './known-answers.json' with { type: 'json' };

const narrow = [...inBothModes(format(3, 2)), { format: format(4, 3), subnormals: 'ieee' }];
const sweeps = (count) => [
  ...narrow.map((options) => [options, everyOperand('pow', options.format)]),
  ...[...wideFormats, ...inBothModes(f16)].map((options) => [
    options,
    someOperands('pow', options.format, count),
  ]),
];

it('gives the known answers', () => expectKnownAnswers('pow', known.pow));

it('has a circuit that equals the model', () => {
  for (const [options, cases] of sweeps(400)) expectCircuitAgrees('pow', options, cases);
});

it.skipIf(lacks('python:gmpy2'))('is faithful for all narrow operands and hard wide ones', () => {
  for (const [options, cases] of sweeps(2000)) {
    expectFaithful('pow', options, cases, { knowsExact: false });
  }
});

it.each([
  ['nan', '0', '1', 0],
  ['1', 'nan', '1', 0],
  ['-1', '-inf', '1', 0],
  ['-1', '16777215', '-1', 0],
  ['-2', '0.5', 'nan', Flag.invalid],
  ['-0', '-3', '-inf', Flag.divideByZero],
  ['-0', '-inf', 'inf', 0],
  ['-inf', '0.5', 'inf', 0],
  ['-inf', '-3', '-0', 0],
  ['0.5', 'inf', '0', 0],
  ['0.1', '1', '0.1', 0],
  ['-0.5', '149', '-1e-45', 0],
  ['-2', '129', '-inf', Flag.overflow | Flag.inexact],
  ['3', '15', '14348907', Flag.inexact],
  ['6561', '0.375', '27', Flag.inexact],
])('gives %s to the power %s as %s', (a, b, result, flags) => {
  const bitsOf = (text) => decimalToFloat(f32, text).bits;
  const options = { format: f32, subnormals: 'ieee' };
  const found = elementaryFunctions.pow.model(options, bitsOf(a), bitsOf(b));
  expect(found).toEqual({ bits: bitsOf(result), flags });
});
