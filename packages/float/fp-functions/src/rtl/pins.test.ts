import { checkAxi, withAxi } from '@ip/axi';
import { range } from '@ip/common';
import { checkLint, checkReset, checkTestbench } from '@ip/conformance';
import { verify } from '@ip/core';
import { Simulator } from '@ip/sim';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { configured, expectValues, single, small } from '../answers.testing.js';
import { fpFunctions } from '../index.js';

const everything = { ...small, clockEnable: true, flags: true, rounding: 'dynamic' };

describe('a running sum', () => {
  it('is rounded at each step, and restarts from the term', () =>
    expectValues({ function: 'accumulate', latency: 1 }, [
      [[2 ** 24, 1n], [2 ** 24]],
      [[1, 1n], [2 ** 24]],
      [[-(2 ** 24), 1n], [0]],
      [[Infinity, 1n], [Infinity]],
      [[-0, 0n], [-0]],
      [[2.5, 0n], [2.5]],
      [[1, 1n], [3.5]],
    ]));

  it('holds while en or valid is low, and is dropped by areset with no clock', () => {
    const values = { function: 'multiplyAccumulate', clockEnable: true, termValid: true };
    const simulator = new Simulator(configured({ ...values, latency: 3 }).design());
    const after = (clocks, pins) => {
      simulator.poke(pins);
      return range(clocks).map(() => (simulator.step(), simulator.peek('q')));
    };
    simulator.reset();
    const term = { a: single(2), b: single(3), acc: 1, en: 1, valid: 1 };
    expect(after(4, term)).toEqual([0, 0, 6, 12].map(single));
    expect(after(2, { en: 0 })).toEqual([12, 12].map(single));
    expect(after(4, { en: 1, valid: 0, acc: 0 })).toEqual([18, 24, 24, 24].map(single));
    after(2, term);
    simulator.poke({ areset: 1, en: 0 });
    expect(simulator.peek('q')).toBe(0n);
    expect(after(4, { ...term, areset: 0 })).toEqual([0, 0, 6, 12].map(single));
  });

  it('shows the sum so far while valid is low, even at latency 0', () => {
    const simulator = new Simulator(
      configured({ function: 'accumulate', termValid: true }).design(),
    );
    simulator.reset();
    simulator.poke({ a: single(2), acc: 1, valid: 1 });
    simulator.step(3);
    expect(simulator.peek('q')).toBe(single(8));
    simulator.poke('valid', 0);
    expect(simulator.peek('q')).toBe(single(6));
  });

  it.each([
    { function: 'accumulate', latency: 0 },
    { function: 'accumulate', latency: 4, rounding: 'down' },
    { function: 'multiplyAccumulate', latency: 0, termValid: true },
    { function: 'multiplyAccumulate', latency: 1, clockEnable: false },
    { function: 'multiplyAccumulate', latency: 5, subnormals: 'ieee' },
  ])('survives idles, freezes and resets in %j', async (values) => {
    const core = configured({ ...everything, ...values });
    await verify(core, { stall: 0.3 });
    await checkReset(core, 1);
  });

  it.each(['accumulate', 'multiplyAccumulate'])('limits the frequency of %s', (name) => {
    const mhzAt = (latency) => configured({ function: name, latency }).figures.estimatedMhz.value;
    const most = mhzAt(30);
    expect(most).toBeLessThan(100);
    expect(mhzAt(2)).toBe(most);
    expect(fpFunctions.configure({ function: name }).params.targetFrequency).toBe(most);
    for (const goal of ['frequency', 'combined']) {
      const values = { function: name, goal, targetFrequency: 200 };
      expect(() => configured(values)).toThrow(`at most ${most}, since each clock`);
    }
  });

  it('goes on AXI only with valid, since gaps would restart it', async () => {
    const values = { function: 'accumulate', ...everything, latency: 2 };
    expect(() => withAxi(configured(values))).toThrow('no stream or register bus');
    await checkAxi(configured({ ...values, termValid: true }));
  });
});

describe('a scalar product', () => {
  const vectors = (values) => configured({ function: 'scalarProduct', ...values });

  it.each([
    [1, 0],
    [1, 3],
    [3, 2],
    [6, 9],
  ])('of dimension %i and latency %i keeps modes and flags in step', (dimension, latency) =>
    verify(vectors({ ...everything, dimension, latency }), { stall: 0.2 }),
  );

  it('has one module for all its multipliers, and one for its adders', () => {
    const files = vectors({ ...small, dimension: 128, latency: 8 }).verilog();
    expect(files).toHaveLength(3);
    expect(files[0].text.match(/_multiplier_latency1 product\d+/g)).toHaveLength(128);
    expect(files[0].text.match(/_adder_latency1 level\d/g)).toHaveLength(127);
  });
});

it.skipIf(lacks('iverilog') || lacks('verilator')).each(['scalarProduct', 'multiplyAccumulate'])(
  'passes lint and its testbench as %s',
  async (name) => {
    const own = name === 'scalarProduct' && { dimension: 3 };
    const core = configured({ function: name, ...everything, latency: 4, ...own });
    await checkLint(core);
    await checkTestbench(core, []);
  },
);
