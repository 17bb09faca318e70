import { Flag, decimalToFloat, f16, f32 } from '@ip/float';
import { lacks } from '@ip/testing';
import { expect, it } from 'vitest';
import { elementaryFunctions } from './functions.js';
import { expectCircuitAgrees, expectFaithful, someOperands } from './judge.testing.js';
import { expectKnownAnswers } from './known-answers.testing.js';
import { inBothModes, wideFormats } from './suite.testing.js';

/** What a function of several operands must pass. `narrow` has pairs of options and operands. */
export function checkFunctionOfSeveral(name, knownAnswers, narrow, rules) {
  const sweeps = (count) => [
    ...narrow(),
    ...[...wideFormats, ...inBothModes(f16)].map((options) => [
      options,
      someOperands(name, options.format, count).slice(-count - 1000),
    ]),
  ];

  it('gives the known answers', () => expectKnownAnswers(name, knownAnswers));

  it('has a circuit that equals the model', () => {
    for (const [options, cases] of sweeps(400)) expectCircuitAgrees(name, options, cases);
  });

  it.skipIf(lacks('python:gmpy2'))('is faithful for narrow operands and hard wide ones', () => {
    for (const [options, cases] of sweeps(2000)) expectFaithful(name, options, cases, rules);
  });
}

/** Checks the model in f32 against a line such as `tanPi 0.5 = inf divideByZero`. */
export function expectCase(line) {
  const [[name, ...operands], [result, ...flags]] = line
    .split(' = ')
    .map((side) => side.split(' '));
  const bitsOf = (text) => (text.startsWith('0x') ? BigInt(text) : decimalToFloat(f32, text).bits);
  const options = { format: f32, subnormals: 'ieee' };
  expect(elementaryFunctions[name].model(options, ...operands.map(bitsOf))).toEqual({
    bits: bitsOf(result),
    flags: flags.reduce((all, flag) => all | Flag[flag], 0),
  });
}
