import { collect, maxOf, minOf, Random, range } from '@ip/common';
import { stimulusOf, verify } from '@ip/core';
import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import {
  blockOf,
  convolved,
  coreOf,
  modelled,
  noise,
  simulated,
  valuesOf,
} from './fir-da.testing.js';
import { firDa } from './index.js';
import answers from './known-answers.json' with { type: 'json' };
import { planOf } from './rtl/plan.js';
import { entriesOf } from './rtl/tables.js';

describe("the data sheet's coefficient sets", () => {
  const named = answers.streams.map((stream) => [stream.params.filterType, stream]);

  it.each(named)('give the known output as %s, in the model and the RTL', async (_, stream) => {
    const core = firDa.configure(stream.params);
    const output = stream.output ?? stream.outputQ.flatMap((q, time) => [stream.outputI[time], q]);
    expect(modelled(core, stream.input)).toEqual(output);
    expect(await simulated(core, stream.input)).toEqual(output);
  });

  it.each(named.filter(([, stream]) => stream.outputRange))(
    'are trimmed as %s to the least width, which still holds the extremes',
    async (_, { params, outputWidth, optimizedOutputWidth, outputRange }) => {
      const core = firDa.configure({ ...params, optimizeCoefficients: true });
      const widthOf = ({ ports }) => ports.find(({ name }) => /^DOUT(_Q)?$/.test(name)).width;
      expect(widthOf(firDa.configure(params))).toBe(outputWidth);
      expect(widthOf(core)).toBe(optimizedOutputWidth);
      expect(core.figures.worstCaseOutput.value.map(Number)).toEqual(outputRange);

      const output = valuesOf(await collect(core.simulate(stimulusOf(core, 1))));
      expect([Math.min(...output), Math.max(...output)]).toEqual(outputRange);
    },
  );

  it('fill a table with the sums that its address bits select', () => {
    const { coefficients, entries } = answers.table;
    expect(planOf(firDa.configure({ coefficients }).config).arms[0].map(entriesOf)).toEqual([
      entries,
    ]);
  });
});

describe('the arithmetic', () => {
  const pairs = [true, false].flatMap((data) => [true, false].map((taps) => [data, taps]));

  it.each(pairs)(
    'is exact at 1 and 32 bits, with signed data %s and taps %s',
    async (inputSigned, coefficientSigned) => {
      for (const width of [1, 32]) {
        const extreme = (signed) => (signed ? minOf : maxOf)({ width, signed });
        const core = firDa.configure({
          coefficients: range(4).map(() => Number(extreme(coefficientSigned))),
          symmetry: 'symmetric',
          inputWidth: width,
          coefficientWidth: width,
          inputSigned,
          coefficientSigned,
        });
        const input = blockOf(
          core,
          range(4).map(() => extreme(inputSigned)),
        );
        const expected = [1n, 2n, 3n, 4n].map(
          (n) => n * extreme(inputSigned) * extreme(coefficientSigned),
        );
        for (const blocks of [core.run([input]), core.simulate([input])]) {
          expect((await collect(blocks)).flatMap(({ data }) => Array.from(data, BigInt))).toEqual(
            expected,
          );
        }
        expect(core.figures.outputSigned.value).toBe(inputSigned || coefficientSigned);
      }
    },
  );

  it.each([
    [9, 'symmetric', true],
    [10, 'symmetric', false],
    [9, 'antisymmetric', false],
    [10, 'antisymmetric', true],
    [5, 'none', true],
  ])(
    'of %i taps, symmetry %s, is the same at every valid number of clocks',
    async (taps, symmetry, inputSigned) => {
      const values = { symmetry, inputSigned, inputWidth: 6 };
      for (const clocksPerSample of coreOf(taps, values).figures.validClocksPerSample.value) {
        const core = coreOf(taps, { ...values, clocksPerSample });
        const samples = noise(core, 40);
        expect(await simulated(core, samples)).toEqual(
          convolved(core.config.coefficients, samples),
        );
      }
    },
  );

  it.each([2, 1024])('convolves %i taps', async (taps) => {
    const core = coreOf(taps, { inputWidth: 2, coefficientWidth: 3 });
    const samples = noise(core, taps + 20);
    const expected = convolved(core.config.coefficients, samples);
    expect(modelled(core, samples)).toEqual(expected);
    expect(await simulated(core, samples)).toEqual(expected);
  });

  it.each(['singleRate', 'halfBand', 'hilbert', 'interpolated'])(
    'keeps 8 channels apart as %s',
    async (filterType) => {
      const [many, one] = [8, 1].map((channels) => coreOf(7, { filterType, channels }));
      const samples = noise(many, 8 * 24);
      const output = await simulated(many, samples);
      const parts = filterType === 'hilbert' ? 2 : 1;
      for (const channel of range(8)) {
        const own = samples.filter((_, index) => index % 8 === channel);
        const shown = output.filter((_, index) => Math.floor(index / parts) % 8 === channel);
        expect(shown).toEqual(modelled(one, own));
      }
      expect(many.figures.tables.value).toBe(one.figures.tables.value);
    },
  );

  it.each([
    { filterType: 'interpolator', rateChange: 8, symmetry: 'antisymmetric', clocksPerSample: 3 },
    { filterType: 'decimator', rateChange: 8, symmetry: 'symmetric', clocksPerSample: 1 },
  ])('holds with fewer taps than arms, as $filterType', async (values) => {
    expect(await verify(coreOf(5, values), { stall: 0.2 })).toBeGreaterThan(8);
  });

  it('does not depend on how the input is split', () => {
    const core = coreOf(9, { filterType: 'decimator', rateChange: 4, hasReset: true });
    const samples = noise(core, 41);
    const model = core.model();
    const pieces = [
      [0, 1],
      [1, 1],
      [1, 11],
      [11, 41],
    ].map(([from, to]) => samples.slice(from, to));
    const whole = convolved(core.config.coefficients, samples).filter((_, time) => time % 4 === 3);
    expect(valuesOf(pieces.map((piece) => model.push(blockOf(core, piece))))).toEqual(whole);
  });
});

const oracle = `
import numpy as np
from scipy.signal import upfirdn
def one(c, x):
    up, down = c['interpolation'], c['decimation']
    h = np.zeros((c['taps'] - 1) * c['zeroPacking'] + 1, dtype=object)
    h[::c['zeroPacking']] = c['coefficients']
    stuffed = np.zeros(len(x) * up, dtype=object)
    stuffed[::up] = x
    y = np.convolve(stuffed, h)[:len(stuffed)]
    if c['output']['width'] < 53:
        assert list(y) == list(upfirdn(np.append(h, [0] * up).astype(float), x, up)[:len(y)])
    delayed = ([0] * (c['taps'] // 2) + x)[:len(x)]
    return ([delayed] if c['filterType'] == 'hilbert' else []) + [y[down - 1::down]]
def run(c, x):
    columns = [part for k in range(c['channels']) for part in one(c, x[k::c['channels']])]
    return [str(value) for row in zip(*columns) for value in row]
print(json.dumps([run(c, x) for c, x in given]))
`;

it.skipIf(lacks('python:scipy'))('agrees with numpy and scipy on random parameters', async () => {
  const cores = range(16).map((seed) =>
    firDa.configure(firDa.declaration.bench.randomParams(new Random(seed))),
  );
  const cases = cores.map((core) => [core.config, noise(core, 200 * core.config.channels)]);
  const expected = python(oracle, cases);

  for (const [index, core] of cores.entries()) {
    const input = [blockOf(core, cases[index][1])];
    for (const blocks of [core.run(input), core.simulate(input)]) {
      const output = (await collect(blocks)).flatMap(({ data }) => Array.from(data, String));
      expect(output, JSON.stringify(core.params)).toEqual(expected[index]);
    }
  }
});
