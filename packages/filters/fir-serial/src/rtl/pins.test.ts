import { simulateHarness } from '@ip/bench';
import { describe, expect, it } from 'vitest';
import { checkPins } from '../bench/rules.js';
import { Pins, repeated } from '../fir-serial.testing.js';
import { firSerial } from '../index.js';
import known from '../known-answers.json' with { type: 'json' };

const ramp = { coefficients: [1, 2, 3, 4], symmetry: 'none' };
const period = 19;
const gaps = ({ outputs }) => outputs.slice(1).map(({ edge }, at) => edge - outputs[at].edge);
const portsOf = (values) =>
  Object.fromEntries(firSerial.configure(values).ports.map(({ name, width }) => [name, width]));

describe('the default core', () => {
  const { params, pins: pinCount, latency, period: clocks, loadWords } = known.evaluation;

  it('has 41 pins', () => {
    const ports = portsOf({});
    expect(ports).toEqual(portsOf(params));
    const control = { clk: 1, reset_n: 1, irdy: 1, loadc: 1, ordy: 1 };
    expect(ports).toEqual({ ...control, din: 8, coeff: 8, dout: 20 });
    expect(Object.values(ports).reduce((a, b) => a + b)).toBe(pinCount);
  });

  it('answers 27 clocks after each input, every 21 clocks', () => {
    const pins = new Pins({}).load(repeated(1, loadWords));
    const start = pins.edge;
    pins.send([1, 2, 3], clocks).drain();
    expect(pins.outputs.map(({ edge }) => edge - start)).toEqual([27, 48, 69]);
    expect(pins.values).toEqual([1, 3, 6]);
    expect(pins.core.timing.latency).toBe(latency);
  });
});

describe('the handshake', () => {
  it('pulses ordy for one clock and holds dout until the next', () => {
    const pins = new Pins(ramp).clock({ irdy: 1, din: 5 });
    const seen = repeated(0, 60).map(() => Number(pins.clock().simulator.peek('dout')));
    const before = pins.core.timing.latency - 2;
    expect(pins.outputs).toHaveLength(1);
    expect(seen).toEqual([...repeated(0, before), ...repeated(5, 60 - before)]);
  });

  it('reads din only with irdy, and waits for a late one', () => {
    const pins = new Pins(ramp).clock({ irdy: 1, din: 1 });
    for (let clock = 0; clock < 99; clock++) pins.clock({ din: -77 });
    pins.send([10]).drain();
    expect(pins.values).toEqual([1, 12]);
    expect(gaps(pins)).toEqual([100]);
  });

  it.each([
    [{}, period],
    [{ filterType: 'multiCycle', cycles: 3 }, 3 * period],
  ])('ignores every irdy that comes early in %j', (type, clocks) => {
    const pins = new Pins({ ...ramp, ...type }).clock({ irdy: 1, din: 1 });
    pins.send(repeated(99, clocks - 1), 1);
    expect(pins.send([10]).drain().values).toEqual([1, 12]);
  });

  it('fails a bench whose irdy comes early', () => {
    const core = firSerial.configure({ ...ramp, loadable: false });
    const connect = (h, dut) => {
      const rows = h.feed('input', { irdy: { width: 1, signed: false } });
      rows.ready.set(true);
      dut.irdy.set(rows.valid.and(rows.payload.irdy.bit(0)));
      dut.din.set(0);
      checkPins(h, dut, core.config);
    };
    const spaced = (clocks) => () =>
      simulateHarness(
        { dut: core.module(), params: undefined, connect, quietClocks: 50 },
        { input: [{ irdy: 1 }, ...repeated({}, clocks - 1), { irdy: 1 }] },
      );
    expect(spaced(period)).not.toThrow();
    expect(spaced(period - 1)).toThrow('irdy came less than 19 clocks after the last');
  });
});

describe('rates', () => {
  it.each([
    [{ filterType: 'multiCycle', cycles: 3 }, 3, 3, [1, 3, 6, 10]],
    [{ filterType: 'multiCycle', cycles: 7 }, 7, 7, [1, 3, 6, 10]],
    [{ filterType: 'decimation', decimation: 3 }, 1, 3, [1, 10]],
    [{ filterType: 'interpolation', interpolation: 2 }, 2, 1, [1, 2, 4, 6, 4, 6, 4, 6]],
  ])('%j takes an input in %i periods and gives an output in %i', (type, taking, giving, want) => {
    const pins = new Pins({ ...ramp, ...type }).send([1, 1, 1, 1], taking * period).drain();
    expect(pins.values).toEqual(want);
    expect(new Set(gaps(pins))).toEqual(new Set([giving * period]));
    expect(pins.outputs[0].edge).toBe(pins.core.timing.latency);
  });
});

describe('loading', () => {
  it('has no ports when the taps are fixed', () => {
    const names = Object.keys(portsOf({ ...ramp, loadable: false }));
    expect(names).toEqual(['clk', 'reset_n', 'din', 'irdy', 'dout', 'ordy']);
  });

  it('starts from the given taps, takes a word a clock, and can be repeated', () => {
    const pins = new Pins(ramp);
    expect(pins.impulseResponse()).toEqual([1, 2, 3, 4]);
    expect(pins.send([0]).load([5, -6, 7, -128]).impulseResponse()).toEqual([5, -6, 7, -128]);
    expect(pins.load([9, 8, 7, 6]).impulseResponse()).toEqual([9, 8, 7, 6]);
  });

  it('ignores extra words, and restarts when loadc rises', () => {
    const pins = new Pins(ramp).load([5, 6, 7, 8, ...repeated(99, 70)]);
    expect(pins.impulseResponse()).toEqual([5, 6, 7, 8]);
    expect(pins.load([-1, -2]).load([-3]).impulseResponse()).toEqual([-3, -2, 7, 8]);
  });

  it.each([16, 17, 32, 33])('reaches each of %i words', (taps) => {
    const words = repeated(0, taps).map((_, tap) => tap + 1);
    expect(new Pins({ taps, symmetry: 'none' }).load(words).impulseResponse()).toEqual(words);
  });

  it.each([
    ['even', 6, [1, 2, 3, 3, 2, 1]],
    ['even', 5, [1, 2, 3, 2, 1]],
    ['odd', 6, [1, 2, 3, -3, -2, -1]],
    ['odd', 5, [1, 2, 0, -2, -1]],
  ])('takes half the words for %s symmetry with %i taps', (symmetry, taps, response) => {
    expect(new Pins({ symmetry, taps }).load([1, 2, 3, 4, 5]).impulseResponse()).toEqual(response);
  });

  it('keeps the history', () => {
    const pins = new Pins(ramp).send([1, 10]).drain().load([0, 1, 2, 0]);
    expect(pins.send([0]).drain().values.at(-1)).toBe(12);
  });
});

describe('reset', () => {
  it('zeroes the history without a clock, and keeps loaded taps', () => {
    const pins = new Pins(ramp).load([5, 6, 7, 8]).send([100, -100, 50]).drain().pulseReset();
    expect(pins.simulator.peek('dout')).toBe(0n);
    expect(pins.impulseResponse()).toEqual([5, 6, 7, 8]);
  });

  it.each([
    [{ filterType: 'multiCycle' }, [1, 2, 3, 4]],
    [{ filterType: 'decimation', decimation: 3 }, [1, 4]],
    [{ filterType: 'interpolation' }, [1, 2, 3, 4, 0, 0, 0, 0]],
  ])('drops results in flight and restarts the phase of %j on any clock', (type, response) => {
    const pins = new Pins({ ...ramp, ...type });
    for (let clocks = 1; clocks < 3 * period; clocks++) {
      pins.send([-1]).send([-128], clocks).pulseReset().outputs.length = 0;
      expect(pins.send([1, 0, 0, 0]).drain().values).toEqual(response);
    }
  });
});

describe('complex pins', () => {
  const complex = { complex: true, taps: 4, symmetry: 'none' };
  const serial = { ...complex, complexIo: 'serial' };
  const pair = (re, im) => [{ din: re, real_in: 1 }, { din: im }];

  it('carries the real part in the upper half of each parallel bus', () => {
    expect(portsOf(complex)).toMatchObject({ din: 16, coeff: 16, dout: 38 });
    expect(portsOf(complex)).not.toHaveProperty('real_in');
    // (3 + 2j)(5 + 7j) = 1 + 31j
    const pins = new Pins(complex).load([0x0302]).send([0x0507]).drain();
    expect(pins.values).toEqual([1 * 2 ** 19 + 31]);
  });

  it('sends the real part and then the imaginary one on serial buses, a period apart', () => {
    expect(portsOf(serial)).toMatchObject({ din: 8, coeff: 8, dout: 19, real_in: 1, real_out: 1 });
    const pins = new Pins(serial).load([3, 2, 0, 1]);
    const start = pins.edge;
    pins.send([...pair(5, 7), ...pair(0, 0)], 20).drain();
    expect(pins.values).toEqual([1, 31, -7, 5]);
    expect(pins.outputs.map(({ isReal }) => isReal)).toEqual([true, false, true, false]);
    expect(gaps(pins)).toEqual([20, 20, 20]);
    expect(pins.outputs[0].edge - start).toBe(pins.core.timing.latency);
  });

  it.each([
    [{ filterType: 'multiCycle', cycles: 3 }, 60, [60, 60, 60, 60, 60]],
    [{ filterType: 'decimation' }, 20, [20, 60, 20]],
    [{ filterType: 'interpolation' }, 40, repeated(20, 11)],
  ])('doubles the periods of %j when serial', (type, spacing, expected) => {
    const pins = new Pins({ ...serial, ...type }).send(repeated(pair(1, 1), 3).flat(), spacing);
    expect(gaps(pins.drain())).toEqual(expected);
  });

  it('ignores a real part that comes too soon after an imaginary one', () => {
    const pins = new Pins(serial).load([1, 0]);
    pins.send([{ din: 5, real_in: 1 }], 20).send([{ din: 7 }], 19);
    pins.send(pair(98, 97), 21).send(pair(1, 2)).drain();
    expect(pins.values).toEqual([5, 7, 1, 2]);
  });

  it('starts a new pair on real_in, and drops a lone or an early imaginary part', () => {
    const pins = new Pins(serial).load([1, 0]);
    pins.send([{ din: 99 }, { din: 98, real_in: 1 }]);
    pins.send([{ din: 5, real_in: 1 }], 19).send([{ din: 97 }], 1);
    pins.send([{ din: 7 }, { din: 96 }, ...pair(1, 2)]).drain();
    expect(pins.values).toEqual([5, 7, 1, 2]);
  });
});
