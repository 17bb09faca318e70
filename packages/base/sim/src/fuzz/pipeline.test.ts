import { Random, range } from '@ip/common';
import {
  defineModule,
  elaborate,
  emitVerilog,
  input,
  output,
  pipeline,
  select,
  uint,
} from '@ip/hdl';
import { expect, it } from 'vitest';
import { Simulator } from '../index.js';
import { sweep } from './stimulus.testing.js';
import { randomType, Values } from './values.testing.js';

const result = uint(64);
const outputNames = ['x', 'y', 'z'];

function randomLogic(seed: number) {
  return (m, inputs) => {
    const random = new Random(seed);
    const values = new Values(random);
    for (const value of Object.values(inputs)) values.add(value);
    for (const index of range(30)) {
      const value = values.expression(1);
      values.add(random.chance(0.5) ? m.name(`value${index}`, value) : value);
    }
    const words = range(random.int(128, 256)).map(() => uint(20).of(random.bits(20)));
    values.add(select(values.of(uint(8)), words).add(values.of(uint(20))));

    // Folding in every value keeps most of the logic alive.
    const folded = values.pool.reduce((sum, value) => sum.xor(value.bits.resize(64)), result.zero);
    return { x: folded, y: values.of(result, 2), z: values.pool.at(-1).bits.resize(64) };
  };
}

it.each(sweep(24))('pipelining only delays random logic %i', (seed) => {
  const random = new Random(seed);
  const types = Object.entries({ a: randomType(random), b: randomType(random), c: uint(53) });
  const latency = random.pick([0, 1, 2, 3, 5, 8, 13, 40]);

  const design = elaborate(
    defineModule({
      name: 'both',
      ports: () => ({
        ...Object.fromEntries(types.map(([name, type]) => [name, input(type)])),
        ...Object.fromEntries(outputNames.map((name) => [name, output(result)])),
        ...Object.fromEntries(outputNames.map((name) => [`${name}_plain`, output(result)])),
      }),
      rtl(m, io) {
        const inputs = { a: io.a, b: io.b, c: io.c };
        const plain = randomLogic(seed)(m, inputs);
        const cut = pipeline(m, 'cut', { inputs, latency }, randomLogic(seed));
        for (const name of outputNames) {
          io[`${name}_plain`].set(plain[name]);
          io[name].set(cut[name]);
        }
      },
    }),
  );
  expect(emitVerilog(design)).toHaveLength(1);

  const simulator = new Simulator(design);
  const expected = [];
  for (const clock of range(latency + 40)) {
    for (const [name, type] of types) if (type.width > 0) simulator.poke(name, random.value(type));
    expected.push(outputNames.map((name) => simulator.peek(`${name}_plain`)));
    if (clock >= latency) {
      expect(outputNames.map((name) => simulator.peek(name))).toEqual(expected[clock - latency]);
    }
    simulator.step();
  }
});
