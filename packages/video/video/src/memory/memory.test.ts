import { Random, range } from '@ip/common';
import { bool, defineModule, elaborate, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { LockedRate, lockedShows, planStores, rotateStores } from '../index.js';

function simulate(ports, rtl) {
  const simulator = new Simulator(
    elaborate(defineModule({ name: 'part', ports: () => ports, rtl })),
  );
  simulator.reset();
  return simulator;
}

describe('a locked rate', () => {
  it('turns just so many frames into so many, at any two rates', () => {
    const rate = input(uint(16));
    const ports = { from: rate, to_rate: rate, restart: input(bool), start: input(bool) };
    const simulator = simulate({ ...ports, shows: output(uint(16)) }, (m, io) => {
      const options = { ...io, inputRate: io.from, outputRate: io.to_rate };
      io.shows.set(lockedShows(m, 'rate', options).shows);
    });
    const pulse = (port) => {
      simulator.poke(port, 1n);
      simulator.tick();
      simulator.poke(port, 0n);
      simulator.run({ cycles: 17 });
      return Number(simulator.peek('shows'));
    };
    for (const [from, to] of [
      [1, 65_535],
      [65_535, 1],
      [65_535, 65_535],
      [50, 59_940],
      [7, 3],
    ]) {
      simulator.poke('from', BigInt(from));
      simulator.poke('to_rate', BigInt(to));
      pulse('restart');
      const model = new LockedRate();
      const due = (frames) => Math.ceil((frames * to) / from);
      const expected = range(20).map((frame) => due(frame + 1) - due(frame));
      expect(range(20).map(() => pulse('start'))).toEqual(expected);
      expect(range(20).map(() => model.shows(from, to))).toEqual(expected);
    }
  });
});

describe('stores', () => {
  it.each([
    { hasSpare: false, keepsPrevious: false },
    { hasSpare: false, keepsPrevious: true },
    { hasSpare: true, keepsPrevious: false },
    { hasSpare: true, keepsPrevious: true },
  ])('reach the reader in order, and are not written while it has them, with %j', (options) => {
    const shown = ['writing', 'reading', 'previous', 'gives', 'takes', 'shown'];
    const outputs = Object.fromEntries(shown.map((name) => [`is_${name}`, output(uint(16))]));
    const inputs = { offers: input(bool), wants: input(bool), frame: input(uint(16)) };
    const simulator = simulate({ ...inputs, ...outputs }, (m, io) => {
      const rotation = rotateStores(m, 'stores', { ...options, ...io, record: io.frame });
      for (const name of shown) io[`is_${name}`].set(rotation[name].bits.extend(16));
    });
    const peek = (name) => Number(simulator.peek(`is_${name}`));
    const [random, contents] = [new Random(1), []];
    let [given, taken] = [0, 0];
    for (let clock = 0; clock < 400; clock++) {
      contents[peek('writing')] = given + 1;
      if (taken > 0) expect([contents[peek('reading')], peek('shown')]).toEqual([taken, taken]);
      if (taken > 1 && options.keepsPrevious) expect(contents[peek('previous')]).toBe(taken - 1);
      simulator.poke('frame', BigInt(given + 1));
      for (const port of ['offers', 'wants']) simulator.poke(port, BigInt(random.chance(0.5)));
      [given, taken] = [given + peek('gives'), taken + peek('takes')];
      simulator.tick();
    }
    expect(taken).toBeGreaterThan(50);
  });

  const options = {
    format: { bits: 8, parallel: 3, sequence: 1 },
    ...{ masterWidth: 64, stores: 2, partBeats: [21, 21], packetsPerFrame: 2, maxPacketLength: 10 },
  };

  it('lie one after another, each piece at a boundary', () => {
    const plan = planStores({ ...options, baseAddress: 8, boundary: 3 });
    const pieces = range(2).flatMap((store) => [
      ...range(2).map((part) => plan.partAddress(store, part)),
      ...range(2).map((slot) => plan.packetAddress(store, slot)),
    ]);
    expect([...pieces, plan.end]).toEqual([24, 120, 216, 240, 264, 360, 456, 480, 504]);
  });

  it('are refused inside a word, or past the last address', () => {
    expect(() => planStores({ ...options, baseAddress: 4 })).toThrow('multiple of the 8 bytes');
    expect(() => planStores({ ...options, baseAddress: 0xffff_ff00 })).toThrow('reach past');
  });
});
