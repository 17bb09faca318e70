import { range } from '@ip/common';
import { Flag, decimalToFloat, f32, f64 } from '@ip/float';
import { describe, expect, it } from 'vitest';
import { elementaryFunctions } from '../functions.js';
import { checkFunction } from '../suite.testing.js';
import known from './known-answers.json' with { type: 'json' };

const { invSqrt, cbrt } = elementaryFunctions;

describe.each(Object.keys(known))('%s', (name) => checkFunction(name, known[name]));

it('gives the inverse root of every power of four exactly, subnormals too', () => {
  const powerOfTwo = (n) => (n < -1022 ? 1n << BigInt(n + 1074) : BigInt(n + 1023) << 52n);
  const halves = range(1049).map((n) => n - 537);
  const options = { format: f64, subnormals: 'ieee' };
  expect(halves.map((n) => invSqrt.model(options, powerOfTwo(2 * n)))).toEqual(
    halves.map((n) => ({ bits: powerOfTwo(-n), flags: 0 })),
  );
});

it('gives the root of every whole cube that f32 holds exactly, and knows it', () => {
  const bitsOf = (value) => decimalToFloat(f32, String(value)).bits;
  const options = { format: f32, subnormals: 'flush' };
  for (const n of range(513).map((at) => at - 256)) {
    expect(cbrt.model(options, bitsOf(n ** 3))).toEqual({ bits: bitsOf(n), flags: 0 });
  }
  expect(cbrt.model(options, bitsOf(255 ** 3 + 1)).flags).toBe(Flag.inexact);
});
