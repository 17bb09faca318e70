import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { randomTaps } from './bench/random-params.js';
import { blockOf, convolved, coreOf, modelled, noise, Pins, valuesOf } from './fir-da.testing.js';
import { firDa } from './index.js';
import answers from './known-answers.json' with { type: 'json' };

const reloadable = (taps, values = {}) => coreOf(taps, { ...values, reloadable: true });

/** Other taps of the same structure, and a core that has them built in. */
function replacement({ config, params }, seed = 5) {
  const coefficients = randomTaps(new Random(seed), config, config.coefficient);
  return { coefficients, fixed: firDa.configure({ ...params, coefficients, reloadable: false }) };
}

describe('a reload', () => {
  it.each([
    [17, { filterType: 'singleRate', channels: 3 }],
    [33, { filterType: 'singleRate', symmetry: 'symmetric', clocksPerSample: 3 }],
    [11, { filterType: 'halfBand' }],
    [11, { filterType: 'hilbert', channels: 2 }],
    [3, { filterType: 'interpolated', zeroPacking: 8, channels: 8 }],
    [16, { filterType: 'decimator', rateChange: 3, clocksPerSample: 1 }],
    [13, { filterType: 'interpolator', rateChange: 3, symmetry: 'antisymmetric' }],
    [11, { filterType: 'halfBandDecimator' }],
    [11, { filterType: 'halfBandInterpolator' }],
  ])('in mid-stream gives a fresh filter with the new taps: %i taps, %j', (taps, values) => {
    const core = reloadable(taps, values);
    const samples = noise(core, 48 * core.config.channels);
    const pins = new Pins(core);
    const model = core.model();

    // First the whole set without gaps, then only the words that count, with gaps.
    for (const [gap, count] of [
      [0, taps],
      [2, core.config.words],
    ]) {
      const { coefficients, fixed } = replacement(core, gap);
      const reload = coefficients.slice(0, count);
      pins.send(noise(core, 37, 3)).load(reload, gap);
      const expected = modelled(fixed, samples);
      expect(pins.filter(samples)).toEqual(expected);
      expect(valuesOf([model.push({ ...blockOf(core, samples), reload })])).toEqual(expected);
    }
  });

  it('holds RFD and RDY low from COEF_LD until the tables are built, and restarts the channels', () => {
    const core = reloadable(6, { channels: 4, clocksPerSample: 1 });
    const pins = new Pins(core).send(noise(core, 19));
    const seen = [
      ...pins.load([1, 2, 3, 4, 5, 6], 1),
      ...pins.idle(core.figures.reloadClocks.value - 1),
    ];
    expect(seen.filter(({ RFD, RDY }) => RFD || RDY)).toEqual([]);
    expect(pins.clock()).toMatchObject({ RFD: 1, RDY: 0, SEL_I: 0, SEL_O: 0 });
  });

  it.each(answers.reloadClocks)(
    'of $taps taps as $filterType takes the reported time, within $atMost',
    ({ atMost, taps, ...values }) => {
      const core = reloadable(taps, { ...values, inputWidth: 2, coefficientWidth: 2 });
      const { reloadClocks, reloadWords } = core.figures;
      expect(reloadClocks.value).toBeLessThanOrEqual(atMost);
      if (taps > 200) return;
      const pins = new Pins(core);
      pins.load(range(reloadWords.value).fill(1));
      expect(pins.waitForRfd()).toBe(reloadClocks.value);
    },
  );

  it('starts afresh on COEF_LD at any clock of loading or rebuilding', () => {
    const core = reloadable(6);
    const samples = noise(core, 12);
    const pins = new Pins(core);
    for (const clocks of range(6 + core.figures.reloadClocks.value + 1)) {
      const { coefficients } = replacement(core, clocks);
      pins.load(range(Math.min(clocks, 6)).fill(-77));
      pins.idle(Math.max(0, clocks - 6));
      pins.load(coefficients);
      expect(pins.filter(samples)).toEqual(convolved(coefficients, samples));
    }
  });

  it('ignores LD_WE before COEF_LD and on its clock', () => {
    const pins = new Pins(reloadable(2, { coefficients: [3, 4] }));
    range(4).forEach(() => pins.clock({ LD_WE: 1, LD_DIN: 9 }));
    expect(pins.filter([1, 0])).toEqual([3, 4]);
    pins.clock({ COEF_LD: 1, LD_WE: 1, LD_DIN: 9 });
    for (const LD_DIN of [5, 6]) pins.clock({ LD_WE: 1, LD_DIN });
    expect(pins.filter([1, 0])).toEqual([5, 6]);
  });

  it('ignores the words for declared zeros, and mirrors the most negative word exactly', () => {
    const hilbert = new Pins(reloadable(7, { filterType: 'hilbert' }));
    hilbert.load([-128, 55, 2, 66]);
    const quadrature = hilbert.filter([1, 0, 0, 0, 0, 0, 0]).filter((_, index) => index % 2 === 1);
    expect(quadrature).toEqual([-128, 0, 2, 0, -2, 0, 128]);

    const values = { filterType: 'interpolator', rateChange: 2, symmetry: 'antisymmetric' };
    const interpolator = new Pins(reloadable(2, values));
    interpolator.load([-128]);
    expect(interpolator.filter([-128])).toEqual([16_384, -16_384]);
  });

  it('that a reset cuts short is made good by the next', () => {
    const pins = new Pins(reloadable(2, { hasReset: true }));
    pins.load([9]);
    pins.clock({ RST: 1 });
    expect(pins.clock().RFD).toBe(1);
    pins.load([5, 6]);
    expect(pins.filter([1, 0])).toEqual([5, 6]);
  });

  it('is refused by the model if the ports could not carry it', () => {
    const push = (core, reload) => () => core.model().push({ ...blockOf(core, []), reload });
    expect(push(coreOf(2), [1, 2])).toThrow('needs reloadable=true');
    expect(push(reloadable(3), [1, 2])).toThrow('takes 3 words, but this one has 2');
    expect(push(reloadable(2), [1, 128])).toThrow('word 1 of the reload is 128');
  });
});

it.each([true, false])('shows no result from COEF_LD on, registered %s', (registerOutput) => {
  const core = reloadable(2, { coefficients: [3, 4], registerOutput });
  // The pulse falls on each clock of the result's way out.
  for (const wait of range(core.timing.latency + 1)) {
    const pins = new Pins(core).send([1]);
    pins.idle(wait);
    const seen = [pins.clock({ COEF_LD: 1 }), ...pins.idle()];
    expect(seen.filter(({ RDY }) => RDY)).toEqual([]);
    if (registerOutput) expect(new Set(seen.map(({ DOUT }) => DOUT)).size).toBe(1);
  }
});
