import { f16, floatPort, ulpError } from '@ip/float';
import { lacks } from '@ip/testing';
import { expect, it } from 'vitest';
import { exactValue } from './family.js';
import { elementaryFunctions } from './functions.js';
import { expectCircuitAgrees, format, judgeLines, someOperands } from './judge.testing.js';

function worstError(name, options, cases) {
  const subject = elementaryFunctions[name];
  const errors = cases.flatMap((operands) => {
    const exact = exactValue(subject, options, ...operands);
    const { bits } = subject.model(options, ...operands);
    return (exact && ulpError(floatPort(options.format), bits, exact)) ?? [];
  });
  expect(errors.length).toBeGreaterThan(50);
  return Math.max(...errors.map(Math.abs));
}

it.each(Object.keys(elementaryFunctions))('has a reference that %s is within an ulp of', (name) => {
  const cases = someOperands(name, f16, 200).slice(-200);
  const worst = worstError(name, { format: f16, subnormals: 'ieee' }, cases);
  expect(worst).toBeGreaterThan(0.4);
  expect(worst).toBeLessThan(1);
});

// The binding of MPFR stops one bit short of this exponent.
it.each(['exp', 'log1p', 'pow', 'cbrt', 'hypot3', 'tanPi', 'atan2'])(
  'has %s for the longest exponent',
  (name) => {
    const options = { format: format(31, 8), subnormals: 'ieee' };
    const cases = someOperands(name, options.format, 300).slice(-900);
    expect(worstError(name, options, cases)).toBeLessThan(1);
    expectCircuitAgrees(name, options, cases);
  },
);

it.skipIf(lacks('python:gmpy2'))('has a judge that finds each kind of fault', () => {
  const lines = [
    ...['3C00 416F 1', '3C00 4170 1', '0000 3C00 0'],
    ...['3C00 4171 1', '3C00 4170 0', '0000 3C01 1', '7C01 7E00 0', '5000 7C00 1', 'CC00 0002 1'],
  ];
  expect(judgeLines('exp', { format: f16, subnormals: 'ieee' }, lines).faults).toEqual([
    '3C00 4171 1 wants 416F or 4170',
    '3C00 4170 0 wants flags 1',
    '0000 3C01 1 wants 3C00 or 3C00',
    '7C01 7E00 0 wants 7E00 10',
    '5000 7C00 1 wants flags 5',
    'CC00 0002 1 wants flags 3',
  ]);
});
