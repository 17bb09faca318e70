import { inspectVerilog, synthesize } from '@ip/eda';
import { flatten } from '@ip/hdl';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { coreOf } from './fir-da.testing.js';

/** The lookups in the flattened design, by their numbers of address bits. */
function tablesIn(core) {
  const lookups = flatten(core.design()).nets.filter(({ op }) => op === 'select');
  return lookups.map(({ args }) => Math.log2(args.length - 1));
}

const inputsIn = (core) => tablesIn(core).reduce((a, b) => a + b, 0);
const registerBits = (core) =>
  flatten(core.design()).registers.reduce((sum, { net }) => sum + net.width, 0);

describe('the tables', () => {
  it('take four taps each, in a copy for each bit of a clock', () => {
    expect(tablesIn(coreOf(10)).toSorted()).toEqual([2, 4, 4]);
    expect(tablesIn(coreOf(8, { clocksPerSample: 2 }))).toHaveLength(2 * 4);
  });

  it.each([
    [32, 'symmetric', 16],
    [33, 'symmetric', 17],
    [32, 'antisymmetric', 16],
    [33, 'antisymmetric', 16],
  ])('of %i %s taps have %i inputs', (taps, symmetry, inputs) => {
    expect(inputsIn(coreOf(taps, { symmetry }))).toBe(inputs);
  });

  it.each([
    ['halfBand', 9],
    ['hilbert', 8],
    ['halfBandDecimator', 9],
    ['halfBandInterpolator', 9],
  ])('of 31 taps as %s have %i inputs, and none for a zero', (filterType, inputs) => {
    expect(inputsIn(coreOf(31, { filterType }))).toBe(inputs);
  });

  it('are no more for packed zeros', () => {
    expect(tablesIn(coreOf(8, { filterType: 'interpolated', zeroPacking: 8 }))).toEqual([4, 4]);
  });

  it('lose zero taps and spare bits when optimised', () => {
    const [plain, trimmed] = [false, true].map((optimizeCoefficients) =>
      coreOf(6, { coefficients: [1, 0, -2, 3, 0, 1], optimizeCoefficients }),
    );
    const widths = (core) =>
      flatten(core.design())
        .nets.filter(({ op }) => op === 'select')
        .map(({ width }) => width);
    expect([inputsIn(plain), inputsIn(trimmed)]).toEqual([6, 4]);
    expect([Math.max(...widths(plain)), ...widths(trimmed)]).toEqual([10, 4]);
  });
});

it('builds a half-band decimator smaller than a general one on the same taps', () => {
  const halfBand = coreOf(31, { filterType: 'halfBandDecimator', delayRamThreshold: 10_000 });
  const general = coreOf(31, { ...halfBand.params, filterType: 'decimator' });
  expect(inputsIn(halfBand)).toBeLessThan(inputsIn(general));
  expect(registerBits(halfBand)).toBeLessThan(registerBits(general));
});

it('keeps a serial history a bit wide for each tap, in RAM above the threshold', () => {
  const memories = (delayRamThreshold) =>
    flatten(coreOf(11, { delayRamThreshold }).design()).memories.map(({ width, depth }) => [
      width,
      depth,
    ]);
  expect(memories(79)).toEqual([[10, 8]]);
  expect(memories(80)).toEqual([]);
});

describe.skipIf(lacks('yosys'))('under Yosys', () => {
  it('has no multiplier, even with taps that can change', async () => {
    const core = coreOf(6, { reloadable: true, clocksPerSample: 4 });
    expect((await inspectVerilog(core.verilog(), 'fir_da')).multipliers).toBe(0);
  });

  it('fits 32 symmetric taps of 12 bits in 236 LUTs of an iCE40', async () => {
    const sources = coreOf(32, {
      symmetry: 'symmetric',
      inputWidth: 12,
      coefficientWidth: 12,
    }).verilog();
    const { luts } = await synthesize({
      sources,
      top: 'fir_da',
      target: 'ice40',
      placeAndRoute: false,
    });
    expect(luts).toBeLessThanOrEqual(236);
  });
});
