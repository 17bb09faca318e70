import { Random, range } from '@ip/common';
import { defineModule, elaborate, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { expect, it } from 'vitest';
import { cornerCases, differences, format } from './check.testing.js';
import { estimateReciprocal } from './index.js';
import { arithmetic } from './operations.testing.js';

it('has a table that meets its bound, and a right reciprocal, for every width of fraction', () => {
  const found = range(51).flatMap((index) => {
    const f = format(5, index + 2);
    const operation = arithmetic.reciprocal(f);
    const options = { format: f, subnormals: 'flush', rounding: 'dynamic' };
    return differences(operation, options, cornerCases(operation, 200));
  });
  expect(found).toEqual([]);
});

it.each([
  [24, 14],
  [31, 17],
  [53, 29],
  [53, 50],
])('estimates the reciprocal of %i bits to %i, from below', (width, precision) => {
  const point = 64;
  const estimator = defineModule({
    name: 'estimator',
    ports: () => ({ b: input(uint(width)), y: output(uint(point)) }),
    rtl(m, { b, y }) {
      const estimate = estimateReciprocal(m, b, precision);
      y.set(estimate.shl(point - estimate.width));
    },
  });
  const simulator = new Simulator(elaborate(estimator));
  const random = new Random(width);
  const one = 1n << BigInt(width - 1 + point);
  const outside = range(3000)
    .map(() => random.value(uint(width - 1)) | (1n << BigInt(width - 1)))
    .filter((b) => {
      simulator.poke('b', b);
      const shortfall = one - b * simulator.peek('y');
      return shortfall <= 0n || shortfall > one >> BigInt(precision);
    });
  expect(outside).toEqual([]);
});
