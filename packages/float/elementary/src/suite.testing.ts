import { bf16, f16, f32, f64 } from '@ip/float';
import { lacks } from '@ip/testing';
import { it } from 'vitest';
import { everyOperand, expectCircuitAgrees, expectFaithful } from './judge.testing.js';
import { format, someOperands } from './judge.testing.js';
import { expectKnownAnswers } from './known-answers.testing.js';

export const inBothModes = (format) =>
  ['flush', 'ieee'].map((subnormals) => ({ format, subnormals }));

const eightBits = [format(3, 4), format(4, 3), format(5, 2)].flatMap(inBothModes);

/** With so short an exponent most results are subnormal, and with so long a one few are near 1. */
export const wideFormats = [
  { format: f32, subnormals: 'flush' },
  { format: f64, subnormals: 'ieee' },
  { format: format(3, 20), subnormals: 'ieee' },
  { format: format(30, 6), subnormals: 'flush' },
];

/** What every function of one operand must pass. */
export function checkFunction(name, knownAnswers, formats = wideFormats) {
  const withMpfr = it.skipIf(lacks('python:gmpy2'));

  it('gives the known answers', () => expectKnownAnswers(name, knownAnswers));

  it('has a circuit that equals the model', () => {
    for (const options of eightBits) {
      expectCircuitAgrees(name, options, everyOperand(name, options.format));
    }
    for (const options of formats) {
      expectCircuitAgrees(name, options, someOperands(name, options.format, 400));
    }
  });

  withMpfr('is faithful for every operand of 8 and 16 bits', () => {
    const sixteenBits = [f16, bf16].map((format) => ({ format, subnormals: 'ieee' }));
    for (const options of [...eightBits, ...sixteenBits]) {
      expectFaithful(name, options, everyOperand(name, options.format));
    }
  });

  withMpfr('is faithful for hard operands in wide formats', () => {
    for (const options of formats) {
      expectFaithful(name, options, someOperands(name, options.format, 2000));
    }
  });
}
