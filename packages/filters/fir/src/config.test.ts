import { describe, expect, it } from 'vitest';
import { awkwardTaps, exactFir, filtered } from './fir.testing.js';
import { fir } from './index.js';
import known from './known-answers.json' with { type: 'json' };

const figuresOf = (core) =>
  Object.fromEntries(Object.entries(core.figures).map(([name, { value }]) => [name, value]));
const widthsOf = (core) => Object.fromEntries(core.ports.map(({ name, width }) => [name, width]));

describe('the default taps', () => {
  it('are the 37 of a low-pass, with their scale reported', () => {
    const figures = figuresOf(fir.configure());
    expect(figures.quantisedCoefficients).toEqual(known.defaultTaps);
    expect(figures.coefficientScale).toBeCloseTo(127 / 0.246446908625622, 9);
  });

  it('are quantised afresh for any width', () => {
    const taps = figuresOf(fir.configure({ coefficientWidth: 18 })).quantisedCoefficients;
    expect([taps[0], taps[2], taps[17], taps[18]]).toEqual([9271, 0, 118_005, 131_071]);
  });
});

describe('widths', () => {
  it.each([
    [8, 8, 37, 1, 22],
    [24, 24, 26, 1, 53],
    [16, 16, 37, 5, 35],
    [32, 32, 1024, 1, 74],
  ])('of %i by %i bits, %i taps, times %i', (inputWidth, coefficientWidth, taps, up, full) => {
    const shape = { inputWidth, coefficientWidth, interpolation: up, clocksPerSample: up };
    const core = exactFir({ coefficients: awkwardTaps(taps), ...shape });
    expect(figuresOf(core).fullWidth).toBe(full);
    expect(widthsOf(core).ast_source_data).toBe(full);
  });

  it('track the binary point', () => {
    const core = fir.configure({
      inputFractionBits: 3,
      coefficientFractionBits: 7,
      outputLsbDrop: 4,
    });
    expect(figuresOf(core)).toMatchObject({ outputFractionBits: 6, outputWidth: 18 });
  });
});

describe('wires', () => {
  it.each(known.wires)(
    'for %i channels at %i clocks, times %i over %i, %i a clock',
    (channels, clocksPerSample, interpolation, decimation, samplesPerClock, ...expected) => {
      const rates = { clocksPerSample, interpolation, decimation, samplesPerClock };
      const core = fir.configure({ channels, ...rates });
      const { wiresIn, channelsPerWireIn, wiresOut, channelsPerWireOut, outputWidth } =
        figuresOf(core);
      expect([wiresIn, channelsPerWireIn, wiresOut, channelsPerWireOut]).toEqual(expected);

      const widths = widthsOf(core);
      expect(widths.ast_sink_data).toBe(8 * wiresIn);
      expect(widths.ast_source_data).toBe(outputWidth * wiresOut);
      expect('ast_sink_sop' in widths).toBe(channelsPerWireIn > 1);
      expect('ast_source_channel' in widths).toBe(channelsPerWireOut > 1);
    },
  );

  it('have ready ports only with backpressure', () => {
    const readies = (backpressure) =>
      Object.keys(widthsOf(fir.configure({ backpressure }))).filter((name) => /ready/.test(name));
    expect(readies(false)).toEqual([]);
    expect(readies(true)).toEqual(['ast_sink_ready', 'ast_source_ready']);
  });

  it.each([
    [144, 72, 2, 1],
    [100, 30, 3, 1],
    [0.3, 0.1, 3, 1],
    [100, 250, 1, 3],
  ])('follow from %d MHz over %d', (clockRate, inputRate, clocksPerSample, samplesPerClock) => {
    const code = (core) => core.verilog().map(({ text }) => text.replace(/^\/\/.*\n/gm, ''));
    const byRates = fir.configure({ clockRate, inputRate });
    expect(byRates.params).toMatchObject({ clocksPerSample, samplesPerClock });
    expect(code(byRates)).toEqual(code(fir.configure({ clocksPerSample, samplesPerClock })));
  });
});

describe('gain', () => {
  it('is reported through scaling and dropped bits, with the worst case', async () => {
    const core = fir.configure({ coefficients: [0.25, 0.5, -0.125], outputLsbDrop: 4 });
    // The taps become 64, 127 and -32.
    expect(figuresOf(core)).toMatchObject({
      dcGain: 159 / 16,
      worstCaseOutput: [-1782n, 1772n],
      safeMsbDrop: 2,
    });
    expect((await filtered('model', core, [127, -128, -128])).at(-1)).toBe(-1782n);
  });

  it('is as high as can never overflow, for a wanted width', () => {
    const core = fir.configure({ outputWidth: 12 });
    expect(core.params).toMatchObject({ outputLsbDrop: 6, outputMsbDrop: 4 });
    expect(figuresOf(core).worstCaseOutput).toEqual([-1784n, 1775n]);
  });

  it.each(fir.presetNames)('is one in the preset %s', (name) => {
    const { dcGain, outputWidth } = figuresOf(fir.configure(fir.preset(name)));
    expect(dcGain).toBeCloseTo(1, 3);
    expect(outputWidth).toBe(16);
  });

  it('allows for the carry of rounding', () => {
    // The sum reaches 255, which halved and rounded is 128.
    const shape = { coefficients: [1], inputSigned: false, outputWidth: 8 };
    expect(exactFir(shape).params.outputLsbDrop).toBe(1);
    expect(exactFir({ ...shape, outputLsbRounding: 'round' }).params.outputLsbDrop).toBe(2);
  });

  it('leaves room for any taps, where they can be reloaded', () => {
    const { params } = fir.configure({ outputWidth: 12, coefficientAccess: 'write' });
    expect(params).toMatchObject({ outputLsbDrop: 10, outputMsbDrop: 0 });
  });

  it('follows a drop that is given', () => {
    expect(fir.configure({ outputWidth: 12, outputLsbDrop: 9 }).params.outputMsbDrop).toBe(1);
    expect(fir.configure({ outputWidth: 12, outputMsbDrop: 0 }).params.outputLsbDrop).toBe(10);
  });
});

it.each([
  [{ coefficients: [1, 2, 3], symmetry: 'symmetric' }, /^symmetry: .* bank 0, tap 0 is 42/],
  [{ band: 2 }, /^band: .* bank 0, tap 0 is 9/],
  [{ coefficientScaling: 'none' }, /^coefficients: tap 0 is 0.017.* not whole/],
  [{ decimation: 2, decimationPhase: 2 }, /^decimationPhase: .* below decimation=2/],
  [{ inputFractionBits: 8 }, /^inputFractionBits: .* below inputWidth=8/],
  [{ clocksPerSample: 2, samplesPerClock: 2 }, /^samplesPerClock: /],
  [{ clockRate: 100 }, /^clockRate: it needs inputRate/],
  [{ clockRate: 100, inputRate: 25, clocksPerSample: 3 }, /^clocksPerSample: .* make it 4/],
  [{ outputLsbDrop: 12, outputMsbDrop: 10 }, /^outputLsbDrop: .* less than the 22 bits/],
  [{ outputWidth: 23 }, /^outputWidth: .* only 22 bits/],
  [{ outputWidth: 8, outputLsbDrop: 2, outputMsbDrop: 2 }, /^outputWidth: .* leave 18/],
  [{ clocksPerSample: 1e6, decimation: 128 }, /^clocksPerSample: .* to fill/],
  [{ baseAddress: 4 }, /^baseAddress: there is no bus/],
  [{ channels: 128, interpolation: 128 }, /^channels: .* 16384 wires/],
])('refuses %j', (params, message) => {
  expect(() => fir.configure(params)).toThrow(message);
});

it('refuses hardware past the limit before building any, though the model runs', () => {
  const core = exactFir({ coefficients: awkwardTaps(16_384), channels: 128 });
  expect(() => core.design()).toThrow(/2097152 multipliers.*raise clocksPerSample/);
  const { data } = core.model().push({ channels: 128, data: new Int16Array(128).fill(2) });
  expect(data[127]).toBe(6);
});
