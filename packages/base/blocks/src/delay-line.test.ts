import { Random, range } from '@ip/common';
import { bool, input, modulesOf, output, sint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { delayLines, type DelayLineOptions } from './delay-line.js';
import { drawEnable, flavours, oneClock, setReset, type Flavour } from './harness.testing.js';

const types = [5, 27, 40, 3].map(sint);

function lines(flavour: Flavour, options: DelayLineOptions) {
  const inputs = types.map((type, index) => [`x${index}`, input(type)]);
  const outputs = types.map((type, index) => [`y${index}`, output(type)]);
  const ports = { move: input(bool), ...Object.fromEntries([...inputs, ...outputs]) };
  return oneClock(flavour, ports, (m, io) => {
    const values = inputs.map(([name]) => io[name]);
    const delayed = delayLines(m, 'line', values, { ...options, enable: io.move });
    delayed.forEach((value, index) => io[`y${index}`].set(value));
  });
}

describe('delayLines', () => {
  const starts = ['junk', 'zero', 'reset'] as const;
  const cases = flavours.flatMap((flavour) =>
    starts.flatMap((start) => [false, true].map((ram) => ({ flavour, start, ram }))),
  );

  it.each(cases)('acts as registers: $flavour, $start, ram $ram', ({ flavour, start, ram }) => {
    for (const depth of [0, 1, 2, 3, 4, 11]) {
      const sim = new Simulator(lines(flavour, { depth, start, ram }), { seed: depth });
      const random = new Random(depth);
      const zeros = types.map(() => 0n);
      let held = range(depth).map(() => (start === 'zero' ? zeros : undefined));

      for (let cycle = 0; cycle < 80; cycle++) {
        if (cycle % 37 === 0) {
          sim.poke('move', start === 'reset');
          setReset(sim, flavour, true);
          sim.step();
          setReset(sim, flavour, false);
          if (start === 'reset') held = held.map(() => zeros);
        }
        const values = types.map((type) => random.value(type));
        const move = random.chance(0.7);
        values.forEach((value, index) => sim.poke(`x${index}`, value));
        sim.poke('move', move);
        const row = [values, ...held];
        const shown = types.map((_, index) => sim.peek(`y${index}`));
        if (row[depth] !== undefined) expect(shown).toEqual(row[depth]);
        if (drawEnable(sim, flavour, random) && move) held = row.slice(0, depth);
        sim.step();
      }
    }
  });

  it('packs narrow values into words behind one counter', () => {
    const { top } = lines('plain', { depth: 100, ram: true });
    const memories = modulesOf(top).flatMap((module) => module.memories);
    expect(memories.map(({ width }) => width).sort((a, b) => a - b)).toEqual([3, 32, 40]);
    expect(top.registers.map(({ name }) => name)).toEqual(['line_newest']);
  });

  it('refuses a bad depth', () => {
    expect(() => lines('plain', { depth: 1.5 })).toThrow(
      'delay line line: depth must be a whole number, 0 or more, not 1.5',
    );
  });
});
