import { describe, expect, it } from 'vitest';
import { positionsOf } from './positions.js';

const corner = { isCentered: false, dividesByLarger: false };
const centered = { ...corner, isCentered: true };

describe('positions', () => {
  it.each([
    [
      1280,
      1920,
      {
        nearest: '0 1 1 2 3 3 4 5 5 6 7 7',
        base: '0 0 1 2 2 3 4 4 5 6 6 7',
        byLarger: '0 10 5 0 10 5 0 10 5 0 10 5',
        byOutput: '0 10 5 0 10 5 0 10 5 0 10 5',
      },
    ],
    [
      1024,
      640,
      {
        nearest: '0 2 4 5 7 8 10 12 13 15 16 18',
        base: '0 1 3 4 6 8 9 11 12 14 16 17',
        byLarger: '0 6 2 8 4 0 6 2 8 4 0 6',
        byOutput: '0 9 3 12 6 0 9 3 12 6 0 9',
      },
    ],
    [
      1920,
      720,
      {
        nearest: '1 4 6 9 12 14 17 20 22 25 28 30',
        base: '0 2 5 8 10 13 16 18 21 24 26 29',
        byLarger: '0 4 2 0 4 2 0 4 2 0 4 2',
        byOutput: '0 10 5 0 10 5 0 10 5 0 10 5',
      },
    ],
  ])('from %i to %i are as known', (from, to, expected) => {
    const first = (part, phases, rule) =>
      positionsOf({ from, to, phases }, rule)
        .slice(0, 12)
        .map((position) => position[part])
        .join(' ');
    expect({
      nearest: first('base', 1, centered),
      base: first('base', 16, corner),
      byLarger: first('phase', 16, { ...corner, dividesByLarger: true }),
      byOutput: first('phase', 16, corner),
    }).toEqual(expected);
  });

  it('lie within half a phase of the true centres', () => {
    for (const [from, to, phases] of [
      [1280, 1920, 16],
      [4096, 21, 7],
      [33, 4095, 2 ** 32],
    ]) {
      const errors = positionsOf({ from, to, phases }, centered).map(({ base, phase }, index) =>
        Math.abs(base + phase / phases - (((index + 0.5) * from) / to - 0.5)),
      );
      expect(Math.max(...errors)).toBeLessThan(0.501 / phases);
    }
  });
});
