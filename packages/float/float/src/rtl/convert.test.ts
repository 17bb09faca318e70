import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { bf16, biasOf, e4m3, f16, f32, f64, roundingModes, widthOf } from '../format.js';
import { cornerCases, differences, effort, everyCase, format } from './check.testing.js';
import { fixedToFloat, floatToFixed, floatToFloat } from './operations.testing.js';

const timeout = 60_000 * effort;
const small = [format(3, 2), format(3, 4), format(4, 3), format(5, 2), e4m3];
const wide = [f16, bf16, f32, f64, format(31, 32), format(3, 52)];
const fixed = (width, fractionWidth, signed) => ({ width, fractionWidth, signed });

/** `around` lists the operand's exponent fields at which the result meets an end of its range. */
function check(operation, f, around = [], rounding = 'dynamic') {
  const [from] = operation.operands;
  const isSmall = (from.width ?? widthOf(from)) <= 8;
  return ['flush', 'ieee'].flatMap((subnormals) => {
    const cases = isSmall ? everyCase(operation) : cornerCases(operation, 600, around);
    return differences(operation, { format: f, subnormals, rounding }, cases);
  });
}

function checkFloats(from, to, saturate, rounding) {
  const ends = [biasOf(from) - biasOf(to), biasOf(from) + biasOf(to)];
  return check(floatToFloat(from, to, saturate), from, [...ends, ...ends, ...ends], rounding);
}

function checkFixed(f, q, rounding) {
  const last = biasOf(f) - q.fractionWidth;
  const ends = [last, last + q.width - 1];
  return [
    ...check(floatToFixed(f, q), f, [...ends, ...ends, ...ends], rounding),
    ...check(fixedToFloat(q, f), f, [], rounding),
  ].map((difference) => `${JSON.stringify(q)} ${difference}`);
}

describe('the converters', () => {
  it('equal the model between any two float formats', { timeout }, () => {
    const formats = [...small, ...wide];
    expect(formats.flatMap((from) => formats.flatMap((to) => checkFloats(from, to)))).toEqual([]);
  });

  it('saturate to E4M3 on request', { timeout }, () => {
    expect([format(5, 2), f16, f32].flatMap((from) => checkFloats(from, e4m3, true))).toEqual([]);
  });

  it('equal the model to and from fixed point, wherever the point is', { timeout }, () => {
    const random = new Random(1);
    const near = (f) =>
      fixed(random.int(4, 8), random.int(-12, 12) + (biasOf(f) >> 1), random.chance(0.5));
    const extreme = [
      fixed(32, 0, true),
      fixed(64, 0, false),
      fixed(128, 128, true),
      fixed(128, -128, false),
      fixed(4, 128, true),
      fixed(4, -128, true),
    ];
    const found = [
      ...small.flatMap((f) => range(6 * effort).flatMap(() => checkFixed(f, near(f)))),
      ...small.flatMap((f) => checkFixed(f, fixed(6, biasOf(f) - 1, true))),
      ...wide.flatMap((f) => extreme.flatMap((q) => checkFixed(f, q))),
    ];
    expect(found).toEqual([]);
  });

  it.each([...roundingModes, 'faithful'])('equal the model in the fixed mode %s', (rounding) => {
    expect(checkFloats(f16, format(4, 3), false, rounding)).toEqual([]);
    expect(checkFloats(f16, e4m3, false, rounding)).toEqual([]);
    expect(checkFixed(format(4, 3), fixed(8, 2, true), rounding)).toEqual([]);
  });
});
