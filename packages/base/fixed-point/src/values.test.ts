import { describe, expect, it } from 'vitest';
import { overflowModes, roundingModes } from './modes.js';
import { fitTo, shiftRound } from './values.js';

describe('shiftRound', () => {
  const quarters = [-10n, -7n, -6n, -2n, -1n, 0n, 1n, 2n, 6n, 7n, 8n];
  const expected = {
    floor: [-3, -2, -2, -1, -1, 0, 0, 0, 1, 1, 2],
    ceil: [-2, -1, -1, 0, 0, 0, 1, 1, 2, 2, 2],
    towardZero: [-2, -1, -1, 0, 0, 0, 0, 0, 1, 1, 2],
    awayFromZero: [-3, -2, -2, -1, -1, 0, 1, 1, 2, 2, 2],
    halfUp: [-2, -2, -1, 0, 0, 0, 0, 1, 2, 2, 2],
    halfDown: [-3, -2, -2, -1, 0, 0, 0, 0, 1, 2, 2],
    halfTowardZero: [-2, -2, -1, 0, 0, 0, 0, 0, 1, 2, 2],
    halfAwayFromZero: [-3, -2, -2, -1, 0, 0, 0, 1, 2, 2, 2],
    halfEven: [-2, -2, -2, 0, 0, 0, 0, 0, 2, 2, 2],
    halfOdd: [-3, -2, -1, -1, 0, 0, 0, 1, 1, 2, 2],
  };

  it.each(roundingModes)('rounds by %s at any width', (mode) => {
    const answers = expected[mode].map(BigInt);
    expect(quarters.map((value) => shiftRound(value, 2, mode))).toEqual(answers);
    expect(quarters.map((value) => shiftRound(value << 70n, 72, mode))).toEqual(answers);
    expect(quarters.map((value) => shiftRound(value, 0, mode))).toEqual(quarters);
  });

  it('refuses a negative count', () => {
    expect(() => shiftRound(1n, -1, 'floor')).toThrow('cannot drop -1 bits');
  });
});

describe('fitTo', () => {
  it.each([
    [true, -9n, [7n, -8n, -7n]],
    [true, -8n, [-8n, -8n, -7n]],
    [true, 7n, [7n, 7n, 7n]],
    [true, 8n, [-8n, 7n, 7n]],
    [false, -1n, [15n, 0n, 0n]],
    [false, 16n, [0n, 15n, 15n]],
  ])('fits four bits, signed %s, from %s', (signed, value, expected) => {
    expect(overflowModes.map((mode) => fitTo({ width: 4, signed }, value, mode))).toEqual(expected);
  });
});
