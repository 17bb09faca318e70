import { Random, range } from '@ip/common';
import { input, IntType, output, sint, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { adderTree, adderTreeLatency, type AdderTreeOptions } from './adder-tree.js';
import { drawEnable, flavours, oneClock, type Flavour } from './harness.testing.js';

function tree(flavour: Flavour, types: IntType[], options: AdderTreeOptions = {}) {
  const inputs = types.map((type, index) => [`x${index}`, input(type)]);
  const ports = { ...Object.fromEntries(inputs), wide: output(sint(90)) };
  let type = types[0];
  const design = oneClock(flavour, ports, (m, io) => {
    const terms = inputs.map(([name]) => io[name]);
    const sum = adderTree(m, 'tree', terms, options);
    type = sum.type;
    io.wide.set(m.name('sum', sum).toSigned().extend(90));
  });
  return { design, type };
}

describe('adderTree', () => {
  it.each(flavours)('gives the sum after its stated latency, %s', (flavour) => {
    const random = new Random(3);
    for (const count of [...range(12).map((n) => n + 1), 17, 33]) {
      const signed = random.chance(0.5);
      const types = range(count).map(() => new IntType(random.pick([1, 2, 8, 8, 70]), signed));
      const levelsPerStage = random.int(0, 3);
      const maxWidth = random.pick([undefined, undefined, 6]);
      const { design, type } = tree(flavour, types, { levelsPerStage, maxWidth });
      const sim = new Simulator(design);
      const sums: bigint[] = [];
      for (let cycle = 0; cycle < 25; cycle++) {
        const extremes = [types.map(({ min }) => min), types.map(({ max }) => max)];
        const values = extremes[sums.length] ?? types.map((term) => random.value(term));
        sim.poke(Object.fromEntries(values.map((value, index) => [`x${index}`, value])));
        const total = values.reduce((a, b) => a + b);
        const due = [...sums, total].at(-1 - adderTreeLatency(count, levelsPerStage));
        if (due !== undefined) expect(sim.peek('sum')).toBe(maxWidth ? type.wrap(due) : due);
        if (drawEnable(sim, flavour, random)) sums.push(total);
        sim.step();
      }
    }
  });

  it('is no wider than the ranges need', () => {
    expect(tree('plain', Array(7).fill(uint(1))).type.width).toBe(3);
    expect(tree('plain', [16, 4, 4, 4, 4].map(sint)).type.width).toBe(17);
    expect(tree('plain', Array(8).fill(sint(8)), { maxWidth: 9 }).type.width).toBe(9);
  });

  it('states its latency', () => {
    expect([1, 2, 3, 8, 9].map((terms) => adderTreeLatency(terms))).toEqual([0, 1, 2, 3, 4]);
    expect([0, 2, 3, 9].map((levels) => adderTreeLatency(9, levels))).toEqual([0, 2, 2, 1]);
    expect(() => adderTreeLatency(0)).toThrow('the number of terms must be a whole number');
  });
});
