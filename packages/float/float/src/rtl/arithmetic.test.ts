import { describe, expect, it } from 'vitest';
import { bf16, f16, f32, f64, roundingModes } from '../format.js';
import { cornerCases, differences, effort, everyCase, format } from './check.testing.js';
import { arithmetic, compare } from './operations.testing.js';

const timeout = 60_000 * effort;
const eightBit = [format(3, 4), format(4, 3), format(5, 2)];
const wide = [f16, bf16, f32, f64, format(6, 13), format(31, 32), format(31, 2), format(3, 52)];

function inBothStyles(operationOf, formats, casesOf, rounding = 'dynamic') {
  return formats.flatMap((f) =>
    ['flush', 'ieee'].flatMap((subnormals) => {
      const operation = operationOf(f);
      return differences(operation, { format: f, subnormals, rounding }, casesOf(operation));
    }),
  );
}

describe.each([
  ['add', [format(3, 2), format(3, 3), ...eightBit]],
  ['subtract', [format(3, 2)]],
  ['multiply', [format(3, 2), format(4, 2), ...eightBit]],
  ['divide', [format(3, 2), ...eightBit]],
  ['reciprocal', [format(3, 2), ...eightBit, format(3, 8), f16]],
  ['sqrt', [format(3, 2), ...eightBit, format(3, 8), f16]],
  ['fma', [format(3, 2)]],
])('the circuits that %s', (name, small) => {
  it('equal the model for every operand of small formats', { timeout }, () => {
    expect(inBothStyles(arithmetic[name], small, everyCase)).toEqual([]);
  });

  it('equal the model at the corners of wide and extreme formats', { timeout }, () => {
    const formats = name === 'subtract' ? [f32] : wide;
    expect(inBothStyles(arithmetic[name], formats, (op) => cornerCases(op, 2000))).toEqual([]);
  });

  it('equal the model in each fixed mode', { timeout }, () => {
    const found = [...roundingModes, 'faithful'].flatMap((rounding) =>
      inBothStyles(arithmetic[name], [format(4, 4)], (op) => cornerCases(op, 500), rounding),
    );
    expect(found).toEqual([]);
  });
});

describe('the comparator', () => {
  it.each([false, true])('equals the model, with signaling %s', { timeout }, (signaling) => {
    const operationOf = (f) => compare(f, signaling);
    const small = signaling ? format(3, 2) : format(4, 3);
    expect(inBothStyles(operationOf, [small], everyCase)).toEqual([]);
    expect(inBothStyles(operationOf, wide, (op) => cornerCases(op, 300))).toEqual([]);
  });
});

it('finds a circuit that differs from the model only in ties', () => {
  const { circuits, ...add } = arithmetic.add(f32);
  const tiesAway = (m, options, xs) => circuits[0](m, { ...options, rounding: 'nearestAway' }, xs);
  const options = { format: f32, subnormals: 'ieee', rounding: 'nearestEven' };
  const found = differences({ ...add, circuits: [tiesAway] }, options, cornerCases(add, 2000));
  expect(found).toHaveLength(3);
});
