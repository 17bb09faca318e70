import { Random, range } from '@ip/common';
import { decimalToFloat, f32, f64, unpackFloat, withSign } from '@ip/float';
import { lacks } from '@ip/testing';
import { expect, it } from 'vitest';
import { powerOfTwoPlan } from '../exponential/plan.js';
import { everyOperand, expectCircuitAgrees, expectFaithful, format } from '../judge.testing.js';
import { logarithmOf } from '../logarithm/model.js';
import { randomBetween } from '../operands.js';
import { ln2, log } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { checkFunctionOfSeveral, expectCase } from '../several-operands.testing.js';
import { inBothModes } from '../suite.testing.js';
import known from './known-answers.json' with { type: 'json' };
import { powerPlan } from './plan.js';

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

// Results seldom show a logarithm that is a bit or two short, as all errors must peak together.
it.each([
  { format: f32, subnormals: 'flush' },
  { format: f64, subnormals: 'ieee' },
])('has a logarithm that is precise enough for the ends of the range, in %j', (options) => {
  const [plan, random] = [powerPlan(options), new Random(1)];
  const errors = range(300).map(() => {
    const bits = withSign(options.format, false, randomBetween(options.format, random, -1, 0));
    const a = unpackFloat(options.format, bits);
    const exact = log(Real.of(a, 128)).div(ln2(128));
    return Real.of(logarithmOf(plan.logarithm, a), 128).div(exact).sub(1).abs().toNumber();
  });
  const { reach, inputError } = powerOfTwoPlan(options);
  expect(reach * (Math.max(...errors) + 2 ** -plan.factorFraction)).toBeLessThan(inputError);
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
