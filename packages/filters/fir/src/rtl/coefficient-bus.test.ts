import { range } from '@ip/common';
import { verify } from '@ip/core';
import { describe, expect, it } from 'vitest';
import { awkwardTaps, exactFir, Pins, unevenTaps } from '../fir.testing.js';

/** The pins, with a bus on a clock several times slower than the filter's. */
class BusPins extends Pins {
  constructor(params) {
    const core = exactFir({ coefficientAccess: 'readWrite', ...params });
    super(core, { periods: { clk: 10, coeff_in_clk: 37 } });
  }

  /** Words on successive bus clocks. */
  write(address, words) {
    words.forEach((word, index) => {
      this.simulator.poke({
        coeff_in_we: 1,
        coeff_in_address: address + index,
        coeff_in_data: word,
      });
      this.simulator.step(1, 'coeff_in_clk');
    });
    this.simulator.poke('coeff_in_we', 0);
  }

  /** Undefined where there is no reply one bus clock later. */
  read(address, count = 1) {
    return range(count).map((index) => {
      this.simulator.poke('coeff_in_address', address + index);
      this.simulator.step(1, 'coeff_in_clk');
      const isValid = this.simulator.peek('coeff_out_valid') === 1n;
      return isValid ? Number(this.simulator.peek('coeff_out_data')) : undefined;
    });
  }

  impulse(bank = 0) {
    const { taps, interpolation } = this.core.config;
    const samples = range(Math.ceil(taps / interpolation)).map((time) => (time === 0 ? 1 : 0));
    return this.filter(samples.map((sample) => sample + (bank << 8))).slice(0, taps);
  }
}

const busPorts = (params) =>
  Object.fromEntries(
    exactFir({ coefficients: unevenTaps, ...params })
      .ports.filter(({ name }) => name.startsWith('coeff'))
      .map(({ name, width }) => [name.replace('coeff_', ''), width]),
  );

it('builds only the ports of its mode, 16 or 32 bits wide', () => {
  const common = { in_clk: 1, in_areset: 1, in_address: 3 };
  expect(busPorts({})).toEqual({});
  expect(busPorts({ coefficientAccess: 'write', coefficientWidth: 16 })).toEqual({
    ...common,
    in_we: 1,
    in_data: 16,
  });
  expect(busPorts({ coefficientAccess: 'read', coefficientWidth: 17 })).toEqual({
    ...common,
    out_valid: 1,
    out_data: 32,
  });
  expect(busPorts({ coefficientAccess: 'read', baseAddress: 2 }).in_address).toBe(4);
});

it('reads fixed taps back, sign-extended', () => {
  const pins = new BusPins({ coefficients: unevenTaps, coefficientAccess: 'read' });
  expect(pins.read(0, 8)).toEqual([...unevenTaps, undefined]);
});

describe.each([
  ['registers', 1],
  ['RAM', 40],
])('with taps in %s', (_, clocksPerSample) => {
  it.each([16, 17, 32, 33])('reloads %i words in tap order, and reads them back', (count) => {
    const pins = new BusPins({ coefficients: awkwardTaps(count), clocksPerSample, baseAddress: 5 });
    const words = range(count).map((tap) => 100 - 7 * tap);
    expect(pins.read(5, count)).toEqual(awkwardTaps(count));
    pins.write(4, [77, ...words, 77]);
    expect(pins.impulse()).toEqual(words);
    expect(pins.read(4, count + 2)).toEqual([undefined, ...words, undefined]);
  });

  it('keeps tap order in an interpolator, and takes single writes', () => {
    const rates = { interpolation: 3, clocksPerSample: 3 * clocksPerSample };
    const pins = new BusPins({ coefficients: awkwardTaps(20), ...rates });
    pins.write(7, [-100]);
    expect(pins.impulse()).toEqual(awkwardTaps(20).with(7, -100));
  });

  it('lays folded banks end to end, and keeps declared zeros', () => {
    const taps = awkwardTaps(11, 'antisymmetric', 4);
    const shape = { symmetry: 'antisymmetric', band: 4, clocksPerSample };
    const pins = new BusPins({ coefficients: [taps, taps, taps], ...shape });
    pins.write(6, [1, 2, 3, 4, -128, 6]);
    expect(pins.read(5, 8)).toEqual([0, 1, 0, 3, 4, -128, 0, taps[0]]);
    expect(pins.impulse(1)).toEqual([1, 0, 3, 4, -128, 0, 128, -4, -3, 0, -1]);
    expect([pins.impulse(0), pins.impulse(2)]).toEqual([taps, taps]);
  });

  it('reloads an idle bank under live traffic, and then switches to it', () => {
    const ones = new Array(9).fill(1);
    const pins = new BusPins({ coefficients: [ones, ones], clocksPerSample });
    pins.filter(ones);
    for (let tap = 0; tap < 9; tap++) {
      pins.simulator.poke({ coeff_in_we: 1, coeff_in_address: 9 + tap, coeff_in_data: 5 });
      for (let sample = 0; sample < 4; sample++) pins.frame([[1]]);
    }
    pins.simulator.poke('coeff_in_we', 0);
    expect(pins.filter([1 + (1 << 8)])).toEqual([...new Array(36).fill(9), 45]);
  });

  it('keeps taps through both resets; that of the bus drops a reply at once', () => {
    const pins = new BusPins({ coefficients: awkwardTaps(16), clocksPerSample });
    pins.write(0, [-9]);
    expect(pins.read(0)).toEqual([-9]);
    pins.simulator.poke('coeff_in_areset', 1);
    expect(pins.simulator.peek('coeff_out_valid')).toBe(0n);
    pins.simulator.reset();
    expect(pins.impulse()).toEqual(awkwardTaps(16).with(0, -9));
  });

  it('agrees with the model, whose history outlasts a reload too', async () => {
    const shape = { clocksPerSample, decimation: 2, interpolation: 3, channels: 2 };
    const coefficients = [awkwardTaps(19), awkwardTaps(19).reverse()];
    const core = exactFir({ coefficients, coefficientAccess: 'readWrite', ...shape });
    expect(await verify(core)).toBeGreaterThan(200);
  });
});
