import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { exactFir, filtered, noise, Pins, unevenTaps } from '../fir.testing.js';
import { fir } from '../index.js';
import known from '../known-answers.json' with { type: 'json' };

const passThrough = (params) => new Pins(exactFir({ coefficients: [1], ...params }));
const wiresOf = (beats) => beats.map(({ wires }) => wires);

describe('channels', () => {
  it('fill each wire in turn; a spare slot is ignored and comes out as zero', () => {
    const pins = passThrough({ channels: 8, clocksPerSample: 3 });
    pins.frame([
      [10, 13, 16],
      [11, 14, 17],
      [12, 15, 99],
    ]);
    expect(pins.drain()).toMatchObject([
      { wires: [10, 13, 16], channel: 0, sop: 1, eop: 0 },
      { wires: [11, 14, 17], channel: 1, sop: 0, eop: 0 },
      { wires: [12, 15, 0], channel: 2, sop: 0, eop: 1 },
    ]);
  });

  it('spread over more wires after interpolation', () => {
    const pins = passThrough({
      coefficients: [1, -1],
      channels: 5,
      clocksPerSample: 4,
      interpolation: 2,
    });
    pins.frame([
      [10, 13],
      [11, 14],
      [12, 99],
    ]);
    expect(wiresOf(pins.drain())).toEqual([
      [10, 12, 14],
      [11, 13, 0],
      [-10, -12, -14],
      [-11, -13, 0],
    ]);
  });

  it('gather on fewer wires after decimation', () => {
    const pins = passThrough({ channels: 4, clocksPerSample: 2, decimation: 2 });
    for (const base of [10, 20, 30])
      pins.frame([0, 1].map((slot) => [base + slot, base + slot + 2]));
    expect(wiresOf(pins.drain()).flat()).toEqual([10, 11, 12, 13, 30, 31, 32, 33]);
  });

  it('have adjacent wires above the clock rate, oldest sample lowest', () => {
    const pins = passThrough({ coefficients: [1, 100], channels: 2, samplesPerClock: 2 });
    pins.frame([[1, 2, 11, 12]]);
    pins.frame([[3, 4, 13, 14]]);
    expect(wiresOf(pins.drain())).toEqual([
      [1, 102, 11, 1112],
      [203, 304, 1213, 1314],
    ]);
  });

  it('choose their bank by the bits above the sample', () => {
    const [{ params, output }] = known.streams;
    expect(new Pins(fir.configure(params)).filter(known.bankPacking.sinkDataSigned)).toEqual(
      output,
    );
  });
});

describe('pace', () => {
  it.each([1, 3, 9, 40])('may be ragged, with a period of %i clocks', async (clocksPerSample) => {
    const shape = {
      channels: Math.min(3, clocksPerSample),
      clocksPerSample,
      interpolation: 3,
      decimation: 4,
    };
    const core = fir.configure(shape);
    const samples = noise(core, 300);
    const [pins, random] = [new Pins(core), new Random(2)];

    // A late last beat, and then frames at full rate, is the worst that the input may do.
    for (let time = 0; time < 300; time++) {
      let start;
      for (let slot = 0; slot < shape.channels; slot++) {
        if (random.chance(0.1)) pins.idle(random.int(1, 2 * clocksPerSample));
        start ??= pins.simulator.cycle();
        const data = samples[time * shape.channels + slot];
        pins.clock({ valid: 1, sop: slot === 0, eop: slot === shape.channels - 1, data });
      }
      pins.idle(start + clocksPerSample - pins.simulator.cycle());
    }
    const beats = pins.drain();
    expect(wiresOf(beats).flat()).toEqual((await filtered('model', core, samples)).map(Number));
    expect(beats.filter(({ error }) => error !== 0)).toEqual([]);
  });

  it('is held back by a stalled reader, which then gets every result once', async () => {
    const core = exactFir({
      coefficients: unevenTaps,
      backpressure: true,
      interpolation: 2,
      clocksPerSample: 2,
    });
    const samples = noise(core, 100);
    const pins = new Pins(core);
    let [sent, longestWait, waited] = [0, 0, 0];
    while (sent < samples.length) {
      pins.simulator.poke('ast_source_ready', pins.simulator.cycle() % 64 > 40);
      const isTaken = pins.simulator.peek('ast_sink_ready') === 1n;
      pins.clock({ valid: 1, data: samples[sent] });
      [sent, waited] = isTaken ? [sent + 1, 0] : [sent, waited + 1];
      longestWait = Math.max(longestWait, waited);
    }
    pins.simulator.poke('ast_source_ready', 1);
    expect(longestWait).toBeGreaterThan(30);
    expect(wiresOf(pins.drain()).flat()).toEqual(
      (await filtered('model', core, samples)).map(Number),
    );
  });
});

describe('errors', () => {
  const good = [{ sop: 1 }, {}, { eop: 1 }];

  it.each([
    ['a missing SOP', [{}, {}, { eop: 1 }], 1],
    ['a missing EOP', [{ sop: 1 }, {}, {}], 2],
    ['an early EOP', [{ sop: 1 }, { eop: 1 }, { eop: 1 }], 3],
    ['a second SOP', [{ sop: 1 }, { sop: 1 }, { eop: 1 }], 3],
    ['both marks missing', [{}, {}, {}], 3],
    ['an error from upstream', [{ sop: 1 }, { error: 2 }, { eop: 1 }], 2],
  ])('show %s on the next beat alone, and leave the data right', (_, marks, code) => {
    const pins = passThrough({ channels: 3, clocksPerSample: 3 });
    [...marks, ...good].forEach((mark, data) => pins.clock({ valid: 1, data, ...mark }));
    const beats = pins.drain();
    expect(beats.map(({ error }) => error)).toEqual([code, 0, 0, 0, 0, 0]);
    expect(wiresOf(beats).flat()).toEqual(range(6));
  });

  it('are not raised by marks while valid is low', () => {
    const pins = passThrough({ channels: 3, clocksPerSample: 3 });
    pins.clock({ eop: 1, error: 3 });
    pins.frame([[1], [2], [3]]);
    expect(pins.drain().map(({ error }) => error)).toEqual([0, 0, 0]);
  });

  it('report a frame that is one clock early, which is dropped whole', () => {
    const pins = passThrough({ channels: 2, clocksPerSample: 5 });
    pins.frame([[1], [2]], 2);
    pins.frame([[3], [4]]);
    pins.frame([[5], [6]]);
    const beats = pins.drain();
    expect(wiresOf(beats).flat()).toEqual([1, 2, 5, 6]);
    expect(beats.map(({ error }) => error).filter((code) => code !== 0)).toEqual([3]);
  });
});

describe('reset', () => {
  const pulse = ({ simulator }) => {
    simulator.poke('reset_n', 0);
    simulator.poke('reset_n', 1);
  };

  it('empties the FIFO and restarts the phase, with no clock edge', () => {
    const pins = passThrough({ backpressure: true, decimation: 3 });
    pins.simulator.poke('ast_source_ready', 0);
    pins.filter([1, 2, 3, 4]);
    expect(pins.simulator.peek('ast_source_valid')).toBe(1n);

    pulse(pins);
    expect(pins.simulator.peek('ast_source_valid')).toBe(0n);
    expect(pins.simulator.peek('ast_sink_ready')).toBe(0n);
    pins.simulator.poke('ast_source_ready', 1);
    pins.clock();
    expect(pins.filter([5, 6, 7, 8])).toEqual([5, 8]);
  });

  it("never passes a spare slot's junk off as history that it has kept", () => {
    const shape = { channels: 3, clocksPerSample: 2, decimation: 2, resetClearsHistory: false };
    const pins = passThrough({ coefficients: [1, 1, 1], ...shape });
    const silence = [
      [0, 0],
      [0, 99],
    ];
    for (let frame = 0; frame < 4; frame++) pins.frame(silence);
    pins.frame(silence.slice(0, 1));
    pins.drain();
    pulse(pins);
    pins.frame(silence);
    expect(wiresOf(pins.drain()).flat()).toEqual([0, 0, 0]);
  });

  it.each([1, 7])('clears the history only if asked, at %i clocks a sample', (clocksPerSample) => {
    const afterReset = (resetClearsHistory) => {
      const core = exactFir({ coefficients: unevenTaps, clocksPerSample, resetClearsHistory });
      const pins = new Pins(core);
      expect(pins.filter([1, 0, 0])).toEqual([3, -5, 7]);
      pins.filter(new Array(40).fill(1));
      pulse(pins);
      return pins.filter(new Array(8).fill(0));
    };
    expect(afterReset(true)).toEqual([0, 0, 0, 0, 0, 0, 0, 0]);
    expect(afterReset(false)).toEqual([3, 8, 1, -10, 3, 1, 0, 0]);
  });
});
