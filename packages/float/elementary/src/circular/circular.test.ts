import { range } from '@ip/common';
import { bf16, f16, f32, f64, finiteValue, floatPort, oneOf } from '@ip/float';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { elementaryFunctions } from '../functions.js';
import { expectCircuitAgrees, expectFaithful, format } from '../judge.testing.js';
import { patternOf } from '../operands.js';
import { expectCase } from '../several-operands.testing.js';
import { checkFunction, wideFormats } from '../suite.testing.js';
import { closestApproaches } from './approaches.js';
import known from './known-answers.json' with { type: 'json' };

const forRadians = wideFormats.with(-1, { format: format(11, 6), subnormals: 'flush' });

describe.each(Object.keys(known))('%s', (name) =>
  checkFunction(name, known[name], name.endsWith('Pi') ? wideFormats : forRadians),
);

function closest(format) {
  const { operand } = closestApproaches(format).reduce((a, b) => (b.distance < a.distance ? b : a));
  return patternOf(format, operand);
}

it('finds the known closest approaches to a multiple of π/2', () => {
  expect([closest(f32), closest(f64)]).toEqual([0x6f79be45n, 0x7506ac5b262ca1ffn]);
});

it.each([f16, bf16])('finds the same one as a search of every number of %j', (narrow) => {
  const distanceOf = (bits) => {
    const { significand, exponent } = finiteValue(floatPort(narrow), bits, 'ieee');
    return Math.abs(Math.sin(2 * Number(significand) * 2 ** exponent));
  };
  const all = range(0x4000 - 2 ** narrow.mantissaWidth).map((n) => oneOf(narrow) + BigInt(n));
  expect(closest(narrow)).toBe(all.reduce((a, b) => (distanceOf(b) < distanceOf(a) ? b : a)));
});

it.skipIf(lacks('python:gmpy2')).each(['sin', 'cos', 'tan'])(
  'gives a faithful %s at the closest approach of every exponent, and at twice it',
  (name) => {
    for (const options of forRadians.slice(0, 2)) {
      const cases = closestApproaches(options.format).flatMap(({ operand }) =>
        [operand, operand.scaled(1)].map((x) => [patternOf(options.format, x)]),
      );
      expectFaithful(name, options, cases);
      expectCircuitAgrees(name, options, cases);
    }
  },
);

it('refuses radians with an exponent of over 11 bits', () => {
  const options = { format: format(12, 8), subnormals: 'flush' };
  expect(() => elementaryFunctions.tan.model(options, 0n)).toThrow(/exponentWidth.*from 3 to 11/);
});

it.each([
  'sin -0 = -0',
  'cos -0 = 1',
  'tan inf = nan invalid',
  'sinPi 3 = 0',
  'sinPi -1e30 = -0',
  'sinPi 1.5 = -1',
  'cosPi -1.5 = 0',
  'cosPi 16777215 = -1',
  'tanPi 1 = -0',
  'tanPi -1 = 0',
  'tanPi 0.75 = -1',
  'tanPi 0.5 = inf divideByZero',
  'tanPi 1.5 = -inf divideByZero',
])('gives %s', expectCase);
