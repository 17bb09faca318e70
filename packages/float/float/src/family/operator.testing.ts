import { collect, range } from '@ip/common';
import { checkTiming } from '@ip/conformance';
import { verify } from '@ip/core';
import { expect } from 'vitest';
import { patternText } from '../files/values.js';
import { mapPorts, portWidth } from './signature.js';

export const e5m2 = { exponentWidth: 5, mantissaWidth: 2 };
export const plainE4m3 = { exponentWidth: 4, mantissaWidth: 3 };
export const e3m4 = { exponentWidth: 3, mantissaWidth: 4 };

function described(outputs, results) {
  const hex = (name) => patternText(outputs[name], results[name]).slice(2);
  const high = Object.keys(outputs).filter(
    (name) => portWidth(outputs[name]) === 1 && results[name] === 1n,
  );
  return [
    ...('result' in outputs ? [hex('result')] : []),
    ...high.toSorted(),
    ...('flags' in outputs ? [`flags=${hex('flags')}`] : []),
  ].join(' ');
}

/**
 * Checks the model and the RTL against lines such as `7F7FFFFF 7F7FFFFF = 7F800000 overflow`: the
 * inputs, the result, the one-bit outputs that are high in alphabetical order, and any `flags=05`.
 */
export async function expectAnswers(core, values, lines) {
  const configured = core.configure(values);
  const { inputs, outputs } = configured.config.signature;
  const questions = lines.map((line) => line.split(' = ')[0]);
  const operations = questions.map((question) =>
    Object.fromEntries(
      question.split(' ').map((hex, at) => [Object.keys(inputs)[at], BigInt(`0x${hex}`)]),
    ),
  );
  expect(lines.length).toBeGreaterThan(0);
  for (const engine of ['run', 'simulate']) {
    const results = (await collect(configured[engine]([operations]))).flat();
    const found = results.map((each, at) => `${questions[at]} = ${described(outputs, each)}`);
    expect(found, engine).toEqual(lines);
  }
}

/** Every value of the numbers. With two of them the other inputs cycle, and with one they are swept. */
function everyOperation(inputs) {
  const bitsIn = (ports) => ports.reduce((sum, encoding) => sum + portWidth(encoding), 0);
  const all = Object.values(inputs);
  const numbers = bitsIn(all.filter(({ kind }) => kind !== 'code'));
  return range(2 ** (numbers > 8 ? numbers : bitsIn(all))).map((index) => {
    let rest = index + (index % 251) * 2 ** Math.max(numbers, 16);
    return mapPorts(inputs, (encoding) => {
      const size = 2 ** portWidth(encoding);
      const value = rest % size;
      rest = Math.floor(rest / size);
      return BigInt(value);
    });
  });
}

export async function expectEveryOperandAgrees(core, values) {
  const configured = core.configure(values);
  const operations = everyOperation(configured.config.signature.inputs);
  const expected = configured.model().push(operations);
  const found = (await collect(configured.simulate([operations]))).flat();
  const names = Object.keys(expected[0]);
  const at = expected.findIndex((each, index) =>
    names.some((name) => each[name] !== found[index][name]),
  );
  expect({ ...operations[at], ...found[at] }).toEqual({ ...operations[at], ...expected[at] });
}

/** Each latency is the simulated one, and gives the model's results through stalls and clears. */
export async function expectLatencies(core, values, latencies) {
  for (const latency of latencies) {
    const configured = core.configure({ ...values, latency, clockEnable: true, asyncClear: true });
    expect(configured.timing.latency).toBe(latency);
    checkTiming(configured, 1);
    await verify(configured, { stall: 0.2 });
  }
}

export function portNames(core, values) {
  return core
    .configure(values)
    .ports.map(({ name }) => name)
    .join(' ');
}

/** The Verilog without its comments, which list the parameters. */
export function logicOf(core, values) {
  const files = core.configure(values).verilog();
  return files.map(({ text }) => text.replace(/^\/\/.*\n/gm, '')).join('');
}
