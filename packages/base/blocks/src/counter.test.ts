import { Random } from '@ip/common';
import { bool, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { expect, it } from 'vitest';
import { counter } from './counter.js';
import { drawEnable, flavours, oneClock } from './harness.testing.js';

const ports = { up: input(bool), clear: input(bool), count: output(uint(4)), last: output(bool) };

it.each(flavours)('counts, wraps and clears, %s', (flavour) => {
  for (const modulus of [1, 2, 3, 8, 9]) {
    const design = oneClock(flavour, ports, (m, io) => {
      const { value, isLast } = counter(m, 'turn', { modulus, enable: io.up, clear: io.clear });
      io.count.set(value.extend(4));
      io.last.set(isLast);
    });
    expect(design.top.registers).toHaveLength(modulus === 1 ? 0 : 1);

    const sim = new Simulator(design);
    const random = new Random(modulus);
    sim.reset();
    for (let cycle = 0, count = 0; cycle < 100; cycle++) {
      expect(Number(sim.peek('count'))).toBe(count);
      expect(sim.peek('last') === 1n).toBe(count === modulus - 1);
      const [up, clear] = [random.chance(0.8), random.chance(0.05)];
      sim.poke({ up, clear });
      if (drawEnable(sim, flavour, random)) count = clear ? 0 : (count + Number(up)) % modulus;
      sim.step();
    }
  }
});
