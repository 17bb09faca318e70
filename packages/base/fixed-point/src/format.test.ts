import { expect, it } from 'vitest';
import { differenceFormat, productFormat, q, sumFormat } from './format.js';

it.each([
  ['Q1.15', 16, true, 15],
  ['UQ0.8', 8, false, 8],
  ['Q-2.10', 8, true, 10],
  ['UQ12.-4', 8, false, -4],
])('reads and prints %s', (name, width, signed, fractionBits) => {
  expect(q(` ${name.toLowerCase()}\r\n`)).toMatchObject({ width, signed, fractionBits });
  expect(q(name).toString()).toBe(name);
  expect([q(name), q('Q4.4')].map((other) => q(name).equals(other))).toEqual([true, false]);
});

it.each([
  ['Q15', 'write Qm.n or UQm.n with the sign counted in m'],
  ['Q4.-4', 'a format has 1 to 65536 bits, not 0'],
  ['Q99999.0', 'bits, not 99999'],
  ['Q-99998.99999', 'fraction bits, not 99999'],
])('refuses %s', (name, message) => {
  expect(() => q(name)).toThrow(message);
});

it.each([
  ['Q1.15', 'Q1.15', 'Q2.15 Q2.15 Q2.30'],
  ['UQ4.0', 'UQ2.3', 'UQ5.3 Q5.3 UQ6.3'],
  ['UQ4.0', 'Q2.3', 'Q6.3 Q6.3 Q6.3'],
])('grows %s and %s', (a, b, grown) => {
  const formats = [sumFormat, differenceFormat, productFormat].map((rule) => rule(q(a), q(b)));
  expect(formats.join(' ')).toBe(grown);
});
