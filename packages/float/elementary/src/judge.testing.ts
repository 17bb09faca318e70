import { fileURLToPath } from 'node:url';
import { Random, range } from '@ip/common';
import { widthOf } from '@ip/float';
import { concat, defineModule, elaborate, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { runTool } from '@ip/testing';
import { expect } from 'vitest';
import { elementaryFunctions } from './functions.js';
import { cornerOperands, randomOperands } from './operands.js';
import { remembered } from './plan/remembered.js';

const script = fileURLToPath(new URL('../mpfr-judge.py', import.meta.url));
const hex = (values) => values.map((value) => value.toString(16).toUpperCase()).join(' ');

export const format = (exponentWidth, mantissaWidth) => ({ exponentWidth, mantissaWidth });

export function everyOperand(name, format) {
  const [width, { operandCount }] = [widthOf(format), elementaryFunctions[name]];
  return range(2 ** (width * operandCount)).map((all) =>
    range(operandCount).map((at) => BigInt((all >> (at * width)) % 2 ** width)),
  );
}

/** The corners, and `count` seeded lists of operands. */
export function someOperands(name, format, count) {
  const [subject, random] = [elementaryFunctions[name], new Random(1)];
  return [
    ...cornerOperands(format, subject.operandCount),
    ...range(count).map(() => randomOperands(subject, format, random)),
  ];
}

/** MPFR's report: `{ count, worstUlp, worstAt, faults, exactCalledInexact }`. */
export function judgeLines(name, { format, subnormals }, lines) {
  const args = [script, name, format.exponentWidth, format.mantissaWidth, subnormals].map(String);
  return JSON.parse(runTool('/usr/bin/python3', args, undefined, lines.join('\n')));
}

/** Its report on the model. */
export function judge(name, options, cases) {
  const lines = cases.map((operands) => {
    const { bits, flags } = elementaryFunctions[name].model(options, ...operands);
    return hex([...operands, bits, flags]);
  });
  return judgeLines(name, options, lines);
}

/** Results and flags are right. Without `knowsExact`, an exact result may be called inexact. */
export function expectFaithful(name, options, cases, { knowsExact = true } = {}) {
  expect(judge(name, options, cases), `${name} ${JSON.stringify(options)}`).toMatchObject({
    count: cases.length,
    faults: [],
    ...(knowsExact && { exactCalledInexact: 0 }),
  });
}

function buildCircuit({ name, options }) {
  const { operandCount, circuit } = elementaryFunctions[name];
  const word = uint(widthOf(options.format));
  const inputs = range(operandCount).map((at) => `x${at}`);
  const definition = defineModule({
    name: 'subject',
    ports: () => ({
      ...Object.fromEntries(inputs.map((x) => [x, input(word)])),
      result: output(word),
      flags: output(uint(5)),
    }),
    rtl(m, io) {
      const r = circuit(m, options, ...inputs.map((x) => io[x]));
      io.result.set(r.bits);
      io.flags.set(concat(r.invalid, r.divideByZero, r.overflow, r.underflow, r.inexact));
    },
  });
  const simulator = new Simulator(elaborate(definition));
  return (...operands) => {
    inputs.forEach((x, at) => simulator.poke(x, operands[at]));
    return { bits: simulator.peek('result'), flags: Number(simulator.peek('flags')) };
  };
}

// Several tests want the same circuit, and building a wide one takes longer than running it.
const builtCircuit = remembered(JSON.stringify, buildCircuit);

/** The circuit, as a function like the model. */
export const simulated = (name, options) => builtCircuit({ name, options });

export function expectCircuitAgrees(name, options, cases) {
  const circuit = simulated(name, options);
  const differences = cases.flatMap((operands) => {
    const [found, wanted] = [
      circuit(...operands),
      elementaryFunctions[name].model(options, ...operands),
    ];
    if (found.bits === wanted.bits && found.flags === wanted.flags) return [];
    return [
      `${hex([...operands, found.bits, found.flags])} wants ${hex([wanted.bits, wanted.flags])}`,
    ];
  });
  expect(differences.slice(0, 8), `${name} ${JSON.stringify(options)}`).toEqual([]);
}
