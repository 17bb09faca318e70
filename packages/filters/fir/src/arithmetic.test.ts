import { collect, Random, range, toBigInts } from '@ip/common';
import { stimulusOf } from '@ip/core';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { awkwardTaps, exactFir, filtered, noise, unevenTaps } from './fir.testing.js';
import { fir } from './index.js';
import known from './known-answers.json' with { type: 'json' };

const scipy = `import numpy as np
from scipy.signal import upfirdn
def run(case):
    h, u, d, p = case['h'], case['u'], case['d'], case['p']
    x = np.array(case['x']).reshape(-1, case['channels'])
    y = upfirdn(h + [0] * u, x, u, axis=0)[: len(x) * u][p::d]
    return [int(value) for value in y.flat]
print(json.dumps([run(case) for case in given]))`;

const symmetric = { coefficients: awkwardTaps(21, 'symmetric'), symmetry: 'symmetric' };
const shapes = [
  { coefficients: awkwardTaps(100) },
  { coefficients: awkwardTaps(300), interpolation: 128 },
  { coefficients: awkwardTaps(300), decimation: 128, decimationPhase: 127 },
  { coefficients: awkwardTaps(300), clocksPerSample: 50, channels: 2 },
  ...range(4).map((decimationPhase) => ({ decimation: 4, decimationPhase })),
  { interpolation: 5, decimation: 3, clocksPerSample: 7 },
  { interpolation: 4, decimation: 6, decimationPhase: 1 },
  { interpolation: 9, decimation: 2 },
  { channels: 128, clocksPerSample: 128 },
  { channels: 15, clocksPerSample: 32, interpolation: 10 },
  { channels: 8, clocksPerSample: 4, decimation: 2 },
  { channels: 2, samplesPerClock: 4, decimation: 3 },
  { samplesPerClock: 2, decimation: 8 },
  { ...symmetric, interpolation: 2, clocksPerSample: 4 },
  { ...symmetric, decimation: 3, inputSigned: false },
  ...[20, 21].flatMap((taps) =>
    ['symmetric', 'antisymmetric'].map((symmetry) => ({
      coefficients: awkwardTaps(taps, symmetry),
      symmetry,
      clocksPerSample: 3,
    })),
  ),
  ...[2, 3, 4, 5].map((band) => ({
    coefficients: awkwardTaps(23, 'symmetric', band),
    symmetry: 'symmetric',
    band,
    decimation: band,
  })),
];

describe.each(['model', 'RTL'])('the %s', (engine) => {
  it.each(known.streams)('gives known answer %#', async ({ params, input, bank, output }) => {
    const results = await filtered(engine, fir.configure(params), input, bank);
    expect(results).toEqual(toBigInts(output));
  });

  it.skipIf(lacks('python:scipy'))('agrees with scipy at every kind of rate', async () => {
    const cores = shapes.map((shape) => exactFir({ coefficients: unevenTaps, ...shape }));
    const inputs = cores.map((core) => noise(core, 5 * core.config.decimation + core.config.taps));
    const cases = cores.map(({ config }, index) => ({
      h: config.banks[0],
      x: inputs[index].map(Number),
      u: config.interpolation,
      d: config.decimation,
      p: config.decimationPhase,
      channels: config.channels,
    }));
    for (const [index, expected] of python(scipy, cases).entries()) {
      const results = await filtered(engine, cores[index], inputs[index]);
      expect(results.map(Number), `shape ${index}`).toEqual(expected);
    }
  });

  it.each(known.limiting.cases)(
    'drops bits by $outputLsbRounding and $outputMsbRounding',
    async ({ output, ...modes }) => {
      // A tap of 2 doubles the sample into 19 bits, of which this keeps its bits 4 to 11.
      const shape = { coefficients: [2], coefficientWidth: 3, inputWidth: 16 };
      const core = exactFir({ ...shape, outputLsbDrop: 5, outputMsbDrop: 6, ...modes });
      expect(await filtered(engine, core, known.limiting.input)).toEqual(toBigInts(output));
    },
  );

  it.each([
    ['truncate', -1n],
    ['saturate', 0n],
  ])('lets %s see the carry of rounding, with no high bit dropped', async (mode, result) => {
    const shape = { coefficients: [-2], coefficientWidth: 2, inputWidth: 2, outputLsbDrop: 3 };
    const core = exactFir({ ...shape, outputLsbRounding: 'round', outputMsbRounding: mode });
    expect(await filtered(engine, core, [-2])).toEqual([result]);
  });

  it.each([true, false])(
    'holds the worst case of 32 by 32 bits, signed %s',
    async (inputSigned) => {
      const [tap, sample] = [-(2n ** 31n), inputSigned ? -(2n ** 31n) : 2n ** 32n - 1n];
      const coefficients = new Array(16).fill(Number(tap));
      const wide = { coefficientWidth: 32, inputWidth: 32, inputSigned, symmetry: 'symmetric' };
      const core = exactFir({ coefficients, ...wide, clocksPerSample: 2 });
      const results = await filtered(engine, core, new Array(16).fill(sample));
      expect(results).toEqual(range(16).map((time) => BigInt(time + 1) * tap * sample));
    },
  );

  it('takes one-bit samples', async () => {
    const core = (inputSigned) => exactFir({ coefficients: [3, -5], inputWidth: 1, inputSigned });
    expect(await filtered(engine, core(true), [-1, 0, -1])).toEqual([-3n, 5n, -3n]);
    expect(await filtered(engine, core(false), [1, 0, 1])).toEqual([3n, -5n, 3n]);
  });

  it('gives each channel its own bank, and takes a tag past the last as bank 0', async () => {
    const core = exactFir({ coefficients: [[1], [10], [100]], channels: 4, clocksPerSample: 2 });
    const results = await filtered(engine, core, [1, 2, 3, 4], [2, 1, 0, 3]);
    expect(results).toEqual([100n, 20n, 3n, 4n]);
  });

  it('uses the bank of the newest sample for all of a decimated sum', async () => {
    const coefficients = [
      [1, 1],
      [10, 20],
    ];
    const core = exactFir({ coefficients, decimation: 2, decimationPhase: 1 });
    expect(await filtered(engine, core, [1, 2, 3, 4], [0, 1, 1, 0])).toEqual([40n, 7n]);
  });

  it('changes no bit for fraction bits', async () => {
    const plain = fir.configure();
    const fractional = fir.configure({ inputFractionBits: 7, coefficientFractionBits: 5 });
    const samples = noise(plain, 50);
    expect(await filtered(engine, fractional, samples)).toEqual(
      await filtered('model', plain, samples),
    );
  });

  it('refuses a sample out of range instead of wrapping it', async () => {
    await expect(filtered(engine, fir.configure(), [0, 128])).rejects.toThrow('sample 1 of the');
  });
});

it('gives the same output for any split of the input', () => {
  const core = fir.configure({ interpolation: 3, decimation: 7, channels: 2 });
  const samples = noise(core, 200);
  const whole = toBigInts(core.model().push({ channels: 2, data: samples }).data);

  const [model, random, pieces] = [core.model(), new Random(5), []];
  while (samples.length > 0) {
    const data = samples.splice(0, 2 * random.int(0, 9));
    pieces.push(...toBigInts(model.push({ channels: 2, data }).data));
  }
  expect(pieces).toEqual(whole);
});

it('has a stimulus that reaches the last tap, however many clocks a sample takes', async () => {
  const outputs = async (coefficients) => {
    const core = exactFir({ coefficients, clocksPerSample: 100_000 });
    return fir.declaration.bench.lines(await collect(core.run(stimulusOf(core, 1))));
  };
  const taps = awkwardTaps(255);
  expect(await outputs(taps)).not.toEqual(await outputs(taps.with(254, 1)));
});
