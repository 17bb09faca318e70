import { Random, range } from '@ip/common';
import { f32, signBit } from '@ip/float';
import { expect } from 'vitest';
import { randomBetween } from './operands.js';

/** Checks that an f32 core is odd or even, and gives the sizes of its results as patterns. */
export function expectSymmetry(core, values, symmetry) {
  const [model, random, sign] = [core.configure(values).model(), new Random(1), signBit(f32)];
  const operands = range(2000).map(() => randomBetween(f32, random, -30, 30));
  const resultsOf = (flip) =>
    model.push(operands.map((data) => ({ data: data ^ flip }))).map(({ result }) => result);
  const results = resultsOf(0n);
  expect(resultsOf(sign)).toEqual(results.map((bits) => (symmetry === 'odd' ? bits ^ sign : bits)));
  return results.map((bits) => bits & ~sign);
}
