import { collect, Random, range, toBigInts } from '@ip/common';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { blockOf, filtered, repeated, results } from './fir-serial.testing.js';
import { firSerial } from './index.js';
import known from './known-answers.json' with { type: 'json' };

describe('known answers', () => {
  it.each(known.streams)('filters stream %#', async ({ params, input, output }) => {
    expect(await filtered(params, input)).toEqual(output.flat());
    expect(await filtered({ ...params, loadable: false }, input)).toEqual(output.flat());
  });

  it.each(known.widths)(
    'gives $taps taps of $dataWidth bits a full-precision output of $fullWidth',
    ({ fullWidth, period, ...params }) => {
      const core = firSerial.configure(params);
      expect(core.params.outputWidth).toBe(fullWidth);
      expect(core.timing.throughput).toEqual({ beats: 1, clocks: period });
    },
  );

  it('is exact with 64 taps of 32 bits', async () => {
    const { params, everyCoefficient, everyInput, steadyOutput } = known.widest;
    const core = firSerial.configure(params);
    const block = blockOf(core, repeated(everyInput, 64), repeated(everyCoefficient, 32));
    expect((await results(core, [block])).at(-1)).toBe(BigInt(steadyOutput));
  });

  it('mirrors the most negative tap of an antisymmetric filter, which no word can hold', async () => {
    const core = firSerial.configure({ taps: 4, dataWidth: 32, symmetry: 'odd' });
    const block = blockOf(core, [1, 0, 0, 0], [-(2 ** 31), 5]);
    expect(await results(core, [block])).toEqual([-(2n ** 31n), 5n, -5n, 2n ** 31n]);
  });
});

describe('output width', () => {
  // The sum is the sample itself, in 18 bits.
  const dropTwo = { coefficients: [1, 0, 0, 0], symmetry: 'none', outputWidth: 16 };

  it.each(known.rounding)(
    'takes a quarter of $value as $truncate truncated and $nearest rounded',
    async ({ value, signed, truncate, nearest }) => {
      const params = { ...dropTwo, signed };
      expect(await filtered({ ...params, rounding: 'truncate' }, [value])).toEqual([truncate]);
      expect(await filtered(params, [value])).toEqual([nearest]);
    },
  );

  it('rounds ties upward', async () => {
    expect(await filtered(dropTwo, known.roundingTies.input)).toEqual(known.roundingTies.nearest);
  });

  it.each(['singleCycle', 'multiCycle', 'decimation'])(
    'saturates an unsigned %s sum whose rounding carries out, and then recovers',
    async (filterType) => {
      const { params, everyCoefficient, everyInput, steadyOutput } = known.roundingOverflow;
      const samples = [...repeated(everyInput, 20), ...repeated(0, 20)];
      const output = await filtered(
        { ...params, filterType },
        samples,
        repeated(everyCoefficient, 16),
      );
      expect(output[output.length / 2 - 1]).toBe(steadyOutput);
      expect(output.at(-1)).toBe(0);
    },
  );

  it('extends the value when it is above the full width', async () => {
    expect(await filtered({ ...dropTwo, outputWidth: 96 }, [-128, 127])).toEqual([-128, 127]);
    expect(await filtered({ ...dropTwo, outputWidth: 96, signed: false }, [255])).toEqual([255]);
  });
});

const types = [
  { filterType: 'singleCycle' },
  { filterType: 'multiCycle', cycles: 3 },
  { filterType: 'decimation', decimation: 3 },
  { filterType: 'interpolation', interpolation: 3 },
];

const cases = [
  ...types.flatMap((type) => [
    type,
    { ...type, signed: false, dataWidth: 32, outputWidth: 41 },
    { ...type, complex: true, dataWidth: 16, outputWidth: 20 },
    { ...type, complex: true, complexIo: 'serial', dataWidth: 4, outputWidth: 11 },
  ]),
  ...['even', 'odd'].flatMap((symmetry) => [
    { symmetry, taps: 8, dataWidth: 4 },
    { symmetry, taps: 9, filterType: 'multiCycle', cycles: 2, complex: true },
  ]),
  { filterType: 'multiCycle', cycles: 32, taps: 5, dataWidth: 4 },
  { filterType: 'decimation', decimation: 32, taps: 33, dataWidth: 4, rounding: 'truncate' },
  { filterType: 'interpolation', interpolation: 32, taps: 5, dataWidth: 4 },
];

const numpyFilter = `
import numpy as np
from scipy.signal import upfirdn
def full(h, x, U, D):
    stuffed = np.zeros(len(x) * U, dtype=object)
    stuffed[::U] = x
    return np.convolve(stuffed, np.array(h, dtype=object))[:len(stuffed)][::D]
answers = []
for c in given:
    h, x, U, D, drop = c['h'], c['x'], c['U'], c['D'], c['drop']
    if isinstance(h[0], list):
        z = upfirdn([complex(*t) for t in h] + [0] * U, [complex(*s) for s in x], U)
        y = [int(part) for v in z[:len(x) * U][::D] for part in (v.real, v.imag)]
    else:
        y = full(h, x, U, D)
    half = (1 << drop) // 2 if c['nearest'] else 0
    answers.append([str((int(v) + half) >> drop) for v in y])
print(json.dumps(answers))`;

function randomCase(values, random) {
  const params = { taps: 7, symmetry: 'none', ...values };
  const { config } = firSerial.configure(params);
  const { input, taps, complex, symmetry } = config;
  const draw = (change) => {
    const parts = range(config.parts).map(() => change(Number(random.value(input))));
    return complex ? parts : parts[0];
  };
  const scaled = (tap, factor) => (complex ? tap.map((part) => part * factor) : tap * factor);
  const drawn = range(taps).map(() => draw((tap) => (symmetry === 'odd' ? tap >> 1 : tap)));
  const h = drawn.map((tap, index) => {
    const side = Math.sign(taps - 1 - 2 * index);
    if (symmetry === 'none') return tap;
    return scaled(drawn[Math.min(index, taps - 1 - index)], symmetry === 'odd' ? side : 1);
  });
  const x = range(taps + 33).map(() => draw((sample) => sample));
  const { interpolation: U = 1, decimation: D = 1, droppedBits: drop } = config;
  return { params, h, x, U, D, drop, nearest: config.rounding === 'nearest' };
}

describe.skipIf(lacks('python:numpy', 'python:scipy'))('against numpy and scipy', () => {
  const drawn = cases.map((values, seed) => randomCase(values, new Random(seed)));
  let answers;

  it.each(cases.map((values, index) => [JSON.stringify(values), index]))(
    'model and RTL agree on %s',
    async (_, index) => {
      answers ??= python(numpyFilter, drawn);
      const { params, h, x } = drawn[index];
      const core = firSerial.configure({ ...params, coefficients: h, loadable: index % 3 === 0 });
      expect((await results(core, [blockOf(core, x)])).map(String)).toEqual(answers[index]);
    },
  );
});

describe('the model', () => {
  it('gives the same output for any split of the input, with loads between', async () => {
    const core = firSerial.configure({ filterType: 'decimation', decimation: 5, complex: true });
    const blocks = core.declaration.bench.stimulus(core.config, new Random(3));
    const split = blocks.flatMap(({ channels, data, load }) =>
      range(data.length / 2).map((time) => ({
        channels,
        data: data.slice(2 * time, 2 * time + 2),
        load: time === 0 ? load : undefined,
      })),
    );
    const run = async (input) =>
      (await collect(core.run(input))).flatMap(({ data }) => toBigInts(data));
    expect(await run(split)).toEqual(await run(blocks));
  });

  it('follows the RTL through loads in the middle of a decimated sum', async () => {
    const core = firSerial.configure({ filterType: 'decimation', decimation: 4, taps: 4 });
    const blocks = [1, 10, 100].map((tap) => blockOf(core, [1, 1], repeated(tap, 4)));
    expect(await results(core, blocks)).toEqual([1n, 1n + 10n + 10n + 100n]);
  });

  it('refuses what the ports could not carry', () => {
    const push = (params, block) => () => firSerial.configure(params).model().push(block);
    const data = Int16Array.of(1);
    expect(push({}, { channels: 1, data: Int16Array.of(128) })).toThrow('-128 to 127');
    expect(push({}, { channels: 1, data, load: [200] })).toThrow('loaded word 0');
    expect(push({ complex: true }, { channels: 1, data })).toThrow('whole sample times of 2');
    expect(push(firSerial.preset('low-pass'), { channels: 1, data, load: [1] })).toThrow(
      'loadable=false',
    );
  });
});

it('saturates an unsigned result that is summed over several passes', async () => {
  const shape = { signed: false, filterType: 'multiCycle', cycles: 8, outputWidth: 4 };
  const output = await filtered({ ...shape, coefficients: repeated(255, 4) }, repeated(255, 6));
  expect(output).toEqual([4, 8, 12, 15, 15, 15]);
});
