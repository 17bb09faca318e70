import { range } from '@ip/common';
import { Flag, decimalToFloat, f64 } from '@ip/float';
import { describe, expect, it } from 'vitest';
import { elementaryFunctions } from '../functions.js';
import { checkFunction } from '../suite.testing.js';
import known from './known-answers.json' with { type: 'json' };

const { log2, log10, log1p } = elementaryFunctions;
const options = { format: f64, subnormals: 'ieee' };
const bitsOf = (text) => decimalToFloat(f64, String(text)).bits;

describe.each(Object.keys(known))('%s', (name) => checkFunction(name, known[name]));

it('is exact in base 2 for every power of two, subnormals too', () => {
  const patternAt = (n) => (n < 52 ? 1n << BigInt(n) : BigInt(n - 51) << 52n);
  const logarithms = range(2098).map((n) => log2.model(options, patternAt(n)));
  expect(logarithms).toEqual(range(2098).map((n) => ({ bits: bitsOf(n - 1074), flags: 0 })));
});

it('is exact in base 10 for the powers of ten that fit', () => {
  const logarithms = range(23).map((n) => log10.model(options, bitsOf(`1e${n}`)));
  expect(logarithms).toEqual(range(23).map((n) => ({ bits: bitsOf(n), flags: 0 })));
});

it.each([
  ['-1', '-inf', Flag.divideByZero],
  ['-1.0000000000000002', 'nan', Flag.invalid],
  ['-0', '-0', 0],
  ['1e-300', '1e-300', Flag.inexact],
  ['-5e-324', '-5e-324', Flag.inexact | Flag.underflow],
])('gives log1p(%s) as %s', (x, result, flags) => {
  expect(log1p.model(options, bitsOf(x))).toEqual({ bits: bitsOf(result), flags });
});
