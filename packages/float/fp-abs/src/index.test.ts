import { fpMult } from '@ip/fp-mult';
import { defineModule, elaborate, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { expect, it } from 'vitest';
import * as check from '../../float/src/family/operator.testing.js';
import { fpAbs } from './index.js';

it('clears the sign and nothing else, and raises no status of its own', () =>
  check.expectAnswers(fpAbs, {}, [
    'C1000000 = 41000000',
    '80000001 = 00000001',
    'FF812345 = 7F812345',
    '80000000 = 00000000',
  ]));

it('carries each status input to its own output', () =>
  check.expectAnswers(fpAbs, { latency: 1 }, [
    '3F800000 1 0 0 0 0 = 3F800000 zero',
    '3F800000 0 1 0 0 0 = 3F800000 nan',
    '3F800000 0 0 1 0 0 = 3F800000 overflow',
    '3F800000 0 0 0 1 0 = 3F800000 underflow',
    '3F800000 0 0 0 0 1 = 3F800000 division_by_zero',
  ]));

it('drops a status input with its output', () => {
  expect(check.portNames(fpAbs, { statusPorts: ['nan'] })).toBe('clock data nan_in result nan');
});

it('has no latency, or any', async () => {
  expect(fpAbs.configure().timing.latency).toBe(0);
  await check.expectLatencies(fpAbs, {}, [0, 1, 2]);
});

it("follows a multiplier, as in the guide's design example", () => {
  const chain = defineModule({
    name: 'chain',
    ports: () => ({
      a: input(uint(32)),
      b: input(uint(32)),
      size: output(uint(32)),
      overflow: output(uint(1)),
    }),
    rtl(m, io) {
      const product = m.instance('product', fpMult.configure().module(), undefined);
      const absolute = m.instance(
        'absolute',
        fpAbs.configure({ statusPorts: ['overflow'] }).module(),
        undefined,
      );
      product.dataa.set(io.a);
      product.datab.set(io.b);
      absolute.data.set(product.result);
      absolute.overflow_in.set(product.overflow);
      io.size.set(absolute.result);
      io.overflow.set(absolute.overflow);
    },
  });
  const simulator = new Simulator(elaborate(chain));
  const outputsAfter = (clocks) => (
    simulator.step(clocks),
    [simulator.peek('size'), simulator.peek('overflow')]
  );
  simulator.poke({ a: 0xc0800000, b: 0x40000000 });
  simulator.step(1);
  simulator.poke({ a: 0x579df479, b: 0x7f800000 });
  expect(outputsAfter(4)).toEqual([0x41000000n, 0n]);
  expect(outputsAfter(1)).toEqual([0x7f800000n, 1n]);
});

it('agrees with its model on every 8-bit operand and status', () =>
  check.expectEveryOperandAgrees(fpAbs, check.e5m2));
