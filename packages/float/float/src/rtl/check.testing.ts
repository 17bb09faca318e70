import { Random, range } from '@ip/common';
import { defineModule, elaborate, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { biasOf, roundingModes, widthOf } from '../format.js';

/** `IPCORE_FUZZ=50` makes random sweeps 50 times as long, and takes every mode for every operand. */
export const effort = Number(process.env.IPCORE_FUZZ ?? 1);

export const format = (exponentWidth, mantissaWidth) => ({ exponentWidth, mantissaWidth });
export const nameOf = (f) => `(${f.exponentWidth}, ${f.mantissaWidth})`;

const bitsIn = (f) => f.width ?? widthOf(f);

/** All of an operation's circuits in one module, as a function from a mode and operands to words. */
export function simulate(operation, options) {
  const inputs = operation.operands.map((_, index) => `x${index}`);
  const outputs = operation.circuits.map((_, index) => `y${index}`);
  const definition = defineModule({
    name: 'circuits',
    ports: () => ({
      rm: input(uint(3)),
      ...Object.fromEntries(inputs.map((x, i) => [x, input(uint(bitsIn(operation.operands[i])))])),
      ...Object.fromEntries(outputs.map((y) => [y, output(uint(operation.resultWidth + 8))])),
    }),
    rtl(m, io) {
      const rounding = options.rounding === 'dynamic' ? io.rm : options.rounding;
      const operands = inputs.map((x) => io[x]);
      operation.circuits.forEach((circuit, index) => {
        io[outputs[index]].set(circuit(m.scope(`c${index}`), { ...options, rounding }, operands));
      });
    },
  });
  const simulator = new Simulator(elaborate(definition));
  return (rm, operands) => {
    simulator.poke('rm', rm);
    inputs.forEach((x, index) => simulator.poke(x, operands[index]));
    return outputs.map((y) => simulator.peek(y));
  };
}

/** Describes the first few cases, each a mode and operands, in which a circuit and the model differ. */
export function differences(operation, options, cases) {
  const run = simulate(operation, options);
  const byMode = range(8).map((rm) => ({
    ...options,
    rounding:
      options.rounding === 'dynamic' ? (roundingModes[rm] ?? 'nearestEven') : options.rounding,
  }));
  const found = [];
  for (const [rm, operands] of cases) {
    const expected = operation.expected(byMode[rm], operands);
    const words = run(rm, operands);
    if (words.every((word) => word === expected)) continue;
    const hex = (values) => values.map((value) => value.toString(16)).join(' ');
    const setting = `${nameOf(options.format)} ${options.subnormals} ${byMode[rm].rounding}`;
    found.push(`${setting}: ${hex(operands)} gives ${hex(words)}, not ${hex([expected])}`);
    if (found.length === 3) break;
  }
  return found;
}

/** Every combination of operands: in all modes if there are few, or else each in a random one. */
export function* everyCase({ operands }) {
  const random = new Random(1);
  const widths = operands.map(bitsIn);
  const total = widths.reduce((sum, width) => sum + width);
  for (let index = 0; index < 2 ** total; index++) {
    let rest = index;
    const values = widths.map((width) => {
      const value = rest % 2 ** width;
      rest >>= width;
      return BigInt(value);
    });
    for (const rm of total <= 12 || effort > 1 ? range(5) : [random.int(0, 4)]) yield [rm, values];
  }
}

/** Runs of ones and zeros, which make ties, long carries and cancellations likely. */
function pattern(random, width) {
  if (random.chance(0.3)) return random.bits(width);
  let value = 0n;
  for (let runs = random.int(0, 4); runs > 0; runs--) {
    value ^= (1n << BigInt(random.chance(0.3) ? width : random.int(0, width))) - 1n;
  }
  return value;
}

/** Operands at the ends of the range, or whose sum, product or quotient is, or near `around`. */
export function* cornerCases({ operands }, count, around = []) {
  const random = new Random(count + bitsIn(operands[0]));
  for (let index = 0; index < count * effort; index++) {
    const earlier = [];
    const values = operands.map((f) => {
      if (f.width !== undefined) return pattern(random, f.width);
      const [bias, top, m] = [biasOf(f), 2 ** f.exponentWidth - 1, f.mantissaWidth];
      const [a = bias, b = bias] = earlier.map(({ exponent }) => exponent);
      const related = [a + b - bias, a + b - bias, bias - a, 3 * bias - a, a + bias, a - bias];
      const centre = random.pick([0, top, bias, random.int(0, top), ...related, ...around]);
      const spread = random.pick([0, 1, 2, m + 3, 2 * m + 5]);
      const exponent = Math.min(Math.max(centre + random.int(-spread, spread), 0), top);
      const copies = earlier.length > 0 && random.chance(0.25);
      const fraction = copies
        ? random.pick(earlier).fraction ^ random.bits(random.int(0, m))
        : pattern(random, m);
      earlier.push({ exponent, fraction });
      return (
        (((random.bits(1) << BigInt(f.exponentWidth)) | BigInt(exponent)) << BigInt(m)) | fraction
      );
    });
    yield [random.int(0, 7), values];
  }
}
