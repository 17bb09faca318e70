import { maxOf, minOf, range, type IntFormat } from '@ip/common';
import { defineModule, elaborate, input, IntType, output, pack, uint, type Int } from '@ip/hdl';
import { Simulator } from '@ip/sim';

export function everyValue(format: IntFormat): bigint[] {
  return range(Number(maxOf(format) - minOf(format)) + 1).map((n) => minOf(format) + BigInt(n));
}

/** Simulates the logic that `describe` builds, as a function from its inputs to its results. */
export function circuit(
  formats: IntFormat[],
  describe: (inputs: Int[]) => Int[],
): (values: bigint[]) => bigint[] {
  const types = formats.map(({ width, signed }) => new IntType(width, signed));
  const inputs = Object.fromEntries(types.map((type, index) => [`x${index}`, input(type)]));
  let results: Int[] = [];
  const logic = defineModule({
    name: 'logic_under_test',
    ports: () => ({ ...inputs, any: output(uint(1)) }),
    rtl(m, io) {
      const described = describe(Object.keys(inputs).map((name) => io[name]));
      results = described.map((result, index) => m.name(`y${index}`, result));
      io.any.set(pack(results).any().bits);
    },
  });
  const sim = new Simulator(elaborate(logic), { engine: 'interpreter' });
  return (values) => {
    sim.poke(Object.fromEntries(values.map((value, index) => [`x${index}`, value])));
    return results.map(({ node, type }, index) =>
      node.op === 'const' ? type.wrap(node.value) : sim.peek(`y${index}`),
    );
  };
}
