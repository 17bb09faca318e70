import { range } from '@ip/common';
import { decimalToFloat, f32, f64 } from '@ip/float';
import { lacks } from '@ip/testing';
import { it } from 'vitest';
import { everyOperand, expectCircuitAgrees, expectFaithful, format } from '../judge.testing.js';
import { checkFunctionOfSeveral, expectCase } from '../several-operands.testing.js';
import { inBothModes } from '../suite.testing.js';
import known from './known-answers.json' with { type: 'json' };

const narrow = () =>
  [...inBothModes(format(3, 2)), { format: format(4, 3), subnormals: 'ieee' }].map((options) => [
    options,
    everyOperand('pow', options.format),
  ]);

checkFunctionOfSeveral('pow', known.pow, narrow, { knowsExact: false });

it.skipIf(lacks('python:gmpy2')).each([
  [{ format: format(3, 4), subnormals: 'ieee' }, range(256).map(BigInt)],
  [{ format: format(4, 3), subnormals: 'flush' }, range(256).map(BigInt)],
  [{ format: f32, subnormals: 'flush' }, ['3', '-0.75', '4095', '4097', '1.25', '0.1']],
  [{ format: f64, subnormals: 'ieee' }, ['-3', '94906265', '94906267', '3.4924596548080444e-10']],
])('knows every exact result for a whole power, in %j', (options, bases) => {
  const bitsOf = (value) =>
    typeof value === 'bigint' ? value : decimalToFloat(options.format, String(value)).bits;
  const powers = range(72).map((at) => bitsOf(at - 4));
  const cases = bases.flatMap((a) => [...new Set(powers)].map((b) => [bitsOf(a), b]));
  expectFaithful('pow', options, cases);
  expectCircuitAgrees('pow', options, cases);
});

it.each([
  'pow nan 0 = 1',
  'pow 1 nan = 1',
  'pow -1 -inf = 1',
  'pow -1 16777215 = -1',
  'pow -2 0.5 = nan invalid',
  'pow -0 -3 = -inf divideByZero',
  'pow -0 -inf = inf',
  'pow -inf 0.5 = inf',
  'pow -inf -3 = -0',
  'pow 0.5 inf = 0',
  'pow 0.1 1 = 0.1',
  'pow -0.5 149 = -1e-45',
  'pow -2 129 = -inf overflow inexact',
  'pow 3 15 = 14348907',
  'pow 6561 0.375 = 27 inexact',
])('gives %s', expectCase);
