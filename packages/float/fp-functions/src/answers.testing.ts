import { collect } from '@ip/common';
import { patternText } from '@ip/float';
import { expect } from 'vitest';
import { fpFunctions } from './index.js';

export const small = { exponentWidth: 4, mantissaWidth: 3 };

export const hex = (word) => BigInt(`0x${word}`);
export const single = (value) => BigInt(new Uint32Array(Float32Array.of(value).buffer)[0]);

/** With no registers unless a goal is given, since that is quickest to build. */
export function configured(values) {
  const hasGoal = 'goal' in values || 'targetFrequency' in values;
  return fpFunctions.configure({ ...(!hasGoal && { latency: 0 }), ...values });
}

export function operationOf(core, values) {
  const ports = Object.keys(core.config.signature.inputs);
  return Object.fromEntries(values.map((value, at) => [ports[at], value]));
}

/** The results of the RTL, which must be the model's. */
export async function resultsOf(core, operations) {
  const results = (await collect(core.simulate([operations]))).flat();
  expect(results).toEqual(core.model().push(operations));
  return results;
}

/** Checks model and RTL against lines of inputs, `=` and outputs, in hexadecimal and in order. */
export async function expectAnswers(values, lines) {
  const core = configured(values);
  const questions = lines.map((line) => line.split(' = ')[0]);
  const operations = questions.map((text) => operationOf(core, text.split(' ').map(hex)));
  const outputs = Object.entries(core.config.signature.outputs);
  const found = (await resultsOf(core, operations)).map((results, at) => {
    const words = outputs.map(([name, encoding]) => patternText(encoding, results[name]));
    return `${questions[at]} = ${words.join(' ').replaceAll('0x', '')}`;
  });
  expect(found).toEqual(lines);
}

/** The same for f32 numbers, in rows of `[inputs, outputs]`. A bigint stands for itself. */
export async function expectValues(values, rows) {
  const core = configured(values);
  const pattern = (value) => (typeof value === 'bigint' ? value : single(value));
  const operations = rows.map(([inputs]) => operationOf(core, inputs.map(pattern)));
  const results = await resultsOf(core, operations);
  expect(results.map(Object.values)).toEqual(rows.map(([, outputs]) => outputs.map(pattern)));
}
