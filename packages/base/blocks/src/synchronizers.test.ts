import { Random } from '@ip/common';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { grayCounter } from './gray-counter.js';
import { clockPairs, flavours, setReset, twoClocks } from './harness.testing.js';
import { synchronize, synchronizePulse, synchronizeReset } from './synchronizers.js';

const ports = { x: input(bool), back: output(bool), y: inDomain('b', output(bool)) };
const cases = clockPairs.map((periods, index) => ({ periods, flavour: flavours[index % 2] }));

/** The numbers of receiving clocks that `y` took to reach `level` after `x` did. */
function delaysTo(level, block, lateSynchronizers) {
  const design = twoClocks('plain', ports, (a, b, io) => {
    io.back.set(false);
    io.y.set(block(b, 'sync', io.x, { stages: 3 }));
  });
  const sim = new Simulator(design, { lateSynchronizers });
  const delays = new Set();
  for (let round = 0; round < 30; round++) {
    sim.poke('x', !level);
    sim.step(6);
    sim.poke('x', level);
    let delay = 0;
    for (; sim.peek('y') !== BigInt(level) && delay < 9; delay++) sim.step();
    delays.add(delay);
  }
  return [...delays].sort();
}

describe('synchronize', () => {
  it('takes its stages, or one clock more', () => {
    expect(delaysTo(true, synchronize, false)).toEqual([3]);
    expect(delaysTo(false, synchronize, true)).toEqual([3, 4]);
  });

  it('refuses one stage, and logic that can glitch', () => {
    const build = (level, stages) => () =>
      twoClocks('plain', ports, (a, b, io) => {
        io.back.set(false);
        io.y.set(synchronize(b, 'flag', level(a, io.x), { stages }));
      });
    expect(build((a, x) => x, 1)).toThrow('synchronizer flag: stages must be a whole number, 2');
    expect(build((a, x) => x.and(a.delay('old', x)), 2)).toThrow('can glitch');
  });
});

it('synchronizeReset rises at once and falls on the clock', () => {
  expect(delaysTo(true, synchronizeReset, true)).toEqual([0]);
  expect(delaysTo(false, synchronizeReset, true)).toEqual([3, 4]);
});

describe.each(cases)('$periods, $flavour', ({ periods, flavour }) => {
  it.each(['ready', 'spacing'])('synchronizePulse gives each pulse once, paced by %s', (pace) => {
    const design = twoClocks(flavour, ports, (a, b, io) => {
      const { pulse, ready } = synchronizePulse(a, 'event', io.x, { to: b.domain });
      io.y.set(pulse);
      io.back.set(ready);
    });
    const sim = new Simulator(design, { periods, lateSynchronizers: true });
    const random = new Random(1);
    let [sent, received, lastSent] = [0, 0, -Infinity];
    while (received < 25 && sim.time < 1e5) {
      if (sim.nextClocks.includes('a_clk')) {
        const isSpaced = sim.time - lastSent >= 2 * periods.b_clk;
        const mayPulse = pace === 'ready' ? sim.peek('back') === 1n : isSpaced;
        const pulses = mayPulse && sent < 25 && random.chance(0.7);
        sim.poke('x', pulses);
        setReset(sim, flavour, !pulses && random.chance(0.1), 'a_');
        sent += Number(pulses);
      }
      setReset(sim, flavour, random.chance(0.1), 'b_');
      if (sim.nextClocks.includes('b_clk')) received += Number(sim.peek('y'));
      if (sim.tick().includes('a_clk') && sim.peek('x') === 1n) lastSent = sim.time;
      if (received > sent) expect.fail('a pulse came from nowhere');
    }
    expect(received).toBe(25);
  });

  it('grayCounter shows only recent counts, and clears from either side', () => {
    const counts = { x: input(bool), near: output(uint(7)), far: inDomain('b', output(uint(7))) };
    const design = twoClocks(flavour, counts, (a, b, io) => {
      const { value, crossed } = grayCounter(a, 'count', { width: 7, enable: io.x, to: b.domain });
      io.near.set(value);
      io.far.set(crossed);
    });
    const sim = new Simulator(design, { periods, lateSynchronizers: true });
    const slower = periods.a_clk > periods.b_clk ? 'a_clk' : 'b_clk';
    const mostBehind = Math.ceil((3 * periods.b_clk) / periods.a_clk) + 1;
    for (const side of 'ab') {
      sim.poke('x', false);
      setReset(sim, flavour, true, `${side}_`);
      sim.step(1, `${side}_clk`);
      setReset(sim, flavour, false, `${side}_`);
      sim.step(20, slower);
      expect([sim.peek('near'), sim.peek('far')]).toEqual([0n, 0n]);

      sim.poke('x', true);
      const start = sim.cycle('a_clk');
      for (let instant = 0; instant < 200; instant++) {
        sim.tick();
        const behind = Number(BigInt.asUintN(7, sim.peek('near') - sim.peek('far')));
        expect(behind).toBeLessThanOrEqual(mostBehind);
      }
      expect(Number(sim.peek('near'))).toBe((sim.cycle('a_clk') - start) % 128);
    }
  });
});
