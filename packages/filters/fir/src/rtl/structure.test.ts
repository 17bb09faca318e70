import { verify } from '@ip/core';
import { inspectVerilog } from '@ip/eda';
import { flatten } from '@ip/hdl';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { awkwardTaps, exactFir, unevenTaps } from '../fir.testing.js';

const shaped = (taps, symmetry = 'none', band = 1) => ({
  coefficients: awkwardTaps(taps, symmetry, band),
  symmetry,
  band,
});
const inspect = (core) => inspectVerilog(core.verilog(), 'fir');
const productsOf = (core) =>
  flatten(core.design())
    .nets.filter(({ op }) => op === 'mul')
    .map(({ args }) => args.map(({ width }) => width).join(' x '));

describe.skipIf(lacks('yosys')).concurrent('multipliers that Yosys counts', () => {
  it.each([
    ['49 symmetric taps', shaped(49, 'symmetric'), 25],
    ['the same at 2 clocks', { ...shaped(49, 'symmetric'), clocksPerSample: 2 }, 13],
    ['the same at 4 clocks', { ...shaped(49, 'symmetric'), clocksPerSample: 4 }, 7],
    ['12 symmetric taps', shaped(12, 'symmetric'), 6],
    ['13 antisymmetric taps', shaped(13, 'antisymmetric'), 6],
    [
      'interpolation, with no stuffed zeros',
      { ...shaped(24), interpolation: 4, clocksPerSample: 4 },
      6,
    ],
    ['decimation, with no dropped outputs', { ...shaped(24), decimation: 4 }, 6],
    ['a half-band decimator', { ...shaped(31, 'symmetric', 2), decimation: 2 }, 5],
    ['8 channels on one wire', { ...shaped(6), channels: 8, clocksPerSample: 8 }, 6],
    // Reloadable, so that nothing but the declaration can remove a multiplier.
    ...[2, 3, 4, 5].map((band) => [
      `band ${band}`,
      { ...shaped(21, 'none', band), coefficientAccess: 'write' },
      21 - 2 * Math.floor(10 / band),
    ]),
  ])('%s', async (_, params, count) => {
    const core = exactFir(params);
    expect((await inspect(core)).multipliers).toBe(count);
    expect(core.declaration.resources(core.config).multipliers).toBe(count);
  });
});

describe('memories', () => {
  it.skipIf(lacks('yosys')).each([
    [{ channels: 5, clocksPerSample: 5 }, 39, true],
    [{ channels: 5, clocksPerSample: 5 }, 40, false],
    [{ clocksPerSample: 4 }, 31, true],
    [{ clocksPerSample: 4 }, 32, false],
    [{ clocksPerSample: 2 }, 0, false],
  ])('for %j above %i bits: %s', async (rates, delayRamThreshold, isRam) => {
    const core = exactFir({ coefficients: unevenTaps, ...rates, delayRamThreshold });
    const { memories } = await inspect(core);
    expect(memories.some(({ writable }) => writable)).toBe(isRam);
    await verify(core);
  });

  it('ask for a style by their size', () => {
    const stylesFor = (thresholds) => {
      const core = exactFir({ coefficients: awkwardTaps(40), clocksPerSample: 40, ...thresholds });
      return core
        .verilog()
        .flatMap(({ text }) => text.match(/\(\*[^]*?\*\)/g) ?? [])
        .join();
    };
    // The one ring has 64 words of 8 bits.
    expect(stylesFor({ dualPortRamThreshold: 512 })).toMatch(/MLAB|distributed/);
    expect(stylesFor({ dualPortRamThreshold: 511 })).not.toMatch(/MLAB|distributed/);
    expect(stylesFor({ dualPortRamThreshold: 0, largeRamThreshold: 511 })).not.toBe(
      stylesFor({ dualPortRamThreshold: 0, largeRamThreshold: 512 }),
    );
  });

  it('grow with the taps, not with their square', () => {
    const bits = (taps) => {
      const core = exactFir({ coefficients: awkwardTaps(taps), clocksPerSample: 64 });
      return flatten(core.design()).memories.reduce((sum, ram) => sum + ram.width * ram.depth, 0);
    };
    expect(bits(2048) / bits(512)).toBeLessThan(4.5);
  });
});

describe('small products', () => {
  it.each([
    [16, 4, -1, ['16 x 4']],
    [16, 4, 100, []],
    [18, 18, 300, ['18 x 18']],
    [24, 18, -1, ['24 x 18']],
    [24, 18, 300, ['18 x 18']],
    [24, 18, 1000, []],
    [24, 16, 10, ['24 x 16']],
  ])('of %i by %i bits, at a threshold of %i', async (inputWidth, coefficientWidth, luts, hard) => {
    const shape = { inputWidth, coefficientWidth, hardMultiplierThreshold: luts };
    const core = exactFir({ coefficients: [-7], coefficientAccess: 'write', ...shape });
    expect(productsOf(core)).toEqual(hard);
    await verify(core);
  });

  it('with constants become shifts and adds', async () => {
    const core = exactFir({ coefficients: [127, -128, 85, -1, 0], hardMultiplierThreshold: 64 });
    expect(productsOf(core)).toEqual([]);
    await verify(core);
  });
});

it('deepens its pipeline with each level, and changes no sample', async () => {
  const cores = [0, 1, 2, 3].map((pipelineLevel) =>
    exactFir({ ...shaped(21, 'symmetric'), pipelineLevel }),
  );
  expect(cores.map(({ timing }) => timing.latency)).toEqual([5, 8, 9, 10]);
  for (const core of cores) await verify(core);
});
