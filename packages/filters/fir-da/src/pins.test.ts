import { range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import {
  blockOf,
  convolved,
  coreOf,
  gapsOf,
  modelled,
  noise,
  Pins,
  valuesOf,
} from './fir-da.testing.js';

const edgesOf = (pins) => pins.results.map(({ edge }) => edge);
const distinct = (values) => [...new Set(values)];

describe('the handshake', () => {
  it.each([
    [4, 'none', 'serial', 8],
    [40, 'none', 'serial', 8],
    [40, 'symmetric', 'serial', 9],
    [7, 'antisymmetric', 3, 3],
    [7, 'none', 'parallel', 1],
  ])(
    'of %i taps, symmetry %s, at %s runs back to back every %i clocks',
    (taps, symmetry, clocksPerSample, clocks) => {
      const core = coreOf(taps, { symmetry, clocksPerSample });
      const pins = new Pins(core);
      const samples = noise(core, 12);
      expect(pins.filter(samples)).toEqual(convolved(core.config.coefficients, samples));
      expect(distinct(gapsOf(pins.taken))).toEqual([clocks]);
      expect(edgesOf(pins)).toEqual(pins.taken.map((edge) => edge + core.timing.latency));
    },
  );

  it('keeps RFD high until a sample comes, and ignores ND while RFD is low', () => {
    const core = coreOf(5);
    const pins = new Pins(core);
    const samples = noise(core, 8);
    for (const [index, sample] of samples.entries()) {
      expect(pins.idle(index).every(({ RFD }) => RFD)).toBe(true);
      expect(pins.clock({ ND: 1, DIN: sample }).RFD).toBe(1);
      expect(range(7).some(() => pins.clock({ ND: 1, DIN: 99 }).RFD)).toBe(false);
    }
    pins.idle();
    expect(pins.values).toEqual(convolved(core.config.coefficients, samples));
  });

  it('pauses a parallel filter without loss while ND is low', () => {
    const core = coreOf(9, { clocksPerSample: 'parallel' });
    const pins = new Pins(core);
    const samples = noise(core, 30);
    samples.forEach((sample, index) => pins.send([sample]).idle(index % 4));
    pins.idle();
    expect(pins.values).toEqual(convolved(core.config.coefficients, samples));
  });

  it('holds a registered output between pulses; an unregistered one comes a clock sooner', () => {
    const [held, bare] = [true, false].map((registerOutput) => {
      const seen = new Pins(coreOf(4, { coefficients: [3, 5, 7, 9], registerOutput }))
        .send([11])
        .idle();
      const at = seen.findIndex(({ RDY }) => RDY);
      return { at, values: distinct(seen.slice(at).map(({ DOUT }) => DOUT)) };
    });
    expect(held).toEqual({ at: bare.at + 1, values: [33] });
    expect(bare.values[0]).toBe(33);
    expect(bare.values.length).toBeGreaterThan(1);
  });

  it.each([true, false])(
    'names the channels in and out, with registerOutput %s',
    (registerOutput) => {
      const pins = new Pins(coreOf(4, { channels: 3, registerOutput }));
      const wanted = range(7).map(() => {
        const { SEL_I } = pins.idle(9).at(-1);
        pins.send([1]);
        return SEL_I;
      });
      pins.idle();
      expect(wanted).toEqual([0, 1, 2, 0, 1, 2, 0]);
      expect(pins.results.map(({ SEL_O }) => SEL_O)).toEqual(wanted);
    },
  );
});

describe('a decimator', () => {
  const decimator = (values) =>
    coreOf(9, { filterType: 'decimator', rateChange: 4, inputWidth: 12, ...values });

  it('takes two blocks in a burst from rest, and then one at a time', () => {
    const core = decimator({});
    const samples = noise(core, 16);
    const pins = new Pins(core);
    expect(pins.filter(samples)).toEqual(modelled(core, samples));
    expect(pins.taken).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 28, 29, 30, 31]);
  });

  it('gives an output a fixed time after the last input of each block, and none before', () => {
    const core = decimator({});
    const pins = new Pins(core);
    for (const sample of noise(core, 11)) pins.send([sample]).idle(30);
    const { value: latency } = core.figures.blockLatency;
    expect(edgesOf(pins)).toEqual([pins.taken[3] + latency, pins.taken[7] + latency]);
  });

  it.each([4, 2])('never lowers RFD at %i clocks a pass', (clocksPerSample) => {
    const core = decimator({ clocksPerSample });
    expect(new Pins(core).send(noise(core, 24)).taken).toEqual(range(24));
  });
});

it.each([
  [8, [1, 1, 1, 5]],
  [4, [1, 1, 1, 1]],
  [1, [1, 1, 1, 1]],
])(
  "an interpolator's outputs leave on consecutive clocks, at %i clocks a pass",
  (clocksPerSample, gaps) => {
    const core = coreOf(9, { filterType: 'interpolator', rateChange: 4, clocksPerSample });
    const pins = new Pins(core);
    const samples = noise(core, 3);
    expect(pins.filter(samples)).toEqual(modelled(core, samples));
    expect(gapsOf(edgesOf(pins))).toEqual([...gaps, ...gaps, 1, 1, 1]);
    expect(distinct(gapsOf(pins.taken))).toEqual([Math.max(4, clocksPerSample)]);
  },
);

describe('a reset', () => {
  it.each([
    {},
    { symmetry: 'symmetric', delayRamThreshold: 0 },
    { clocksPerSample: 1, registerOutput: false },
    { filterType: 'decimator', rateChange: 3 },
    { filterType: 'interpolator', rateChange: 8, clocksPerSample: 4 },
  ])('on any clock drops results in flight and keeps the history, with %j', (values) => {
    const core = coreOf(12, { ...values, hasReset: true });
    const [before, after] = [noise(core, 8), noise(core, 12, 2)];
    const model = core.model();
    const pins = new Pins(core);
    for (const wait of range(core.timing.latency + 2)) {
      pins.send(before).idle(wait);
      expect(pins.clock({ RST: 1, ND: 1, DIN: 77 }).RFD).toBe(0);
      model.push(blockOf(core, before));
      model.reset();
      expect(pins.filter(after)).toEqual(valuesOf([model.push(blockOf(core, after))]));
    }
  });

  it('leaves old samples in the sum', () => {
    const pins = new Pins(coreOf(3, { coefficients: [1, 10, 100], hasReset: true }));
    pins.send([1, 2]).clock({ RST: 1 });
    expect(pins.filter([3])).toEqual([123]);
  });

  it('restarts both channel counters', () => {
    const pins = new Pins(coreOf(3, { channels: 3, hasReset: true }));
    pins.filter([1, 2]);
    expect(pins.clock({ RST: 1 })).toMatchObject({ SEL_I: 2, SEL_O: 1 });
    expect(pins.clock()).toMatchObject({ SEL_I: 0, SEL_O: 0, RFD: 1 });
    pins.filter([1, 2]);
    expect(pins.results.map(({ SEL_O }) => SEL_O)).toEqual([0, 1]);
  });
});
