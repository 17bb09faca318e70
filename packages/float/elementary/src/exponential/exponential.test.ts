import { range } from '@ip/common';
import { Flag, decimalToFloat, f32, f64, oneOf, withSign } from '@ip/float';
import { describe, expect, it } from 'vitest';
import { elementaryFunctions } from '../functions.js';
import { format } from '../judge.testing.js';
import { checkFunction } from '../suite.testing.js';
import known from './known-answers.json' with { type: 'json' };

const { exp, exp2, exp10 } = elementaryFunctions;
const options = { format: f64, subnormals: 'ieee' };
const bitsOf = (text) => decimalToFloat(f64, String(text)).bits;

describe.each(Object.keys(known))('%s', (name) => checkFunction(name, known[name]));

it('gives every power of two exactly, subnormals too', () => {
  const powers = range(2098).map((n) => exp2.model(options, bitsOf(n - 1074)));
  const patternAt = (n) => (n < 52 ? 1n << BigInt(n) : BigInt(n - 51) << 52n);
  expect(powers).toEqual(range(2098).map((n) => ({ bits: patternAt(n), flags: 0 })));
  expect(exp2.model(options, bitsOf(-1075)).flags).toBe(Flag.underflow | Flag.inexact);
});

it('gives the powers of ten exactly as far as they fit', () => {
  const powers = range(23).map((n) => exp10.model(options, bitsOf(n)));
  expect(powers).toEqual(range(23).map((n) => ({ bits: bitsOf(`1e${n}`), flags: 0 })));
  expect(exp10.model(options, bitsOf(23)).flags).toBe(Flag.inexact);
});

it.each([
  [f32, 0x33000000n],
  [format(4, 12), 16n],
])('gives 1 for e to a power under a quarter ulp, in %j', (narrow, quarterUlp) => {
  const operands = range(15).map((step) => quarterUlp - 1n - BigInt(step));
  const results = [false, true].flatMap((negative) =>
    operands.map(
      (x) => exp.model({ ...options, format: narrow }, withSign(narrow, negative, x)).bits,
    ),
  );
  expect(new Set(results)).toEqual(new Set([oneOf(narrow)]));
});
