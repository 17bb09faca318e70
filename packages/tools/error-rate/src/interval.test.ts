import { range } from '@ip/common';
import { Noise } from '@ip/trellis';
import { expect, it } from 'vitest';
import { confidenceInterval, countErrors, uncodedErrorRate } from './index.js';
import { burstyBlock } from './links.testing.js';

it('counts errors by block and by segment', () => {
  const block = (...wrong) => ({
    sent: new Uint8Array(1500).fill(1),
    decoded: new Uint8Array(1500).map((_, at) => Number(!wrong.includes(at))),
    channel: { symbols: 10, errors: 3 },
    estimated: { symbols: 9, errors: 2 },
  });
  expect(countErrors([block(0, 1499), block(499, 500), block()])).toEqual({
    bits: 4500,
    errors: 4,
    blocks: 3,
    blockErrors: 2,
    segments: 3,
    squaredErrors: 3 ** 2 + 1,
    symbols: 30,
    symbolErrors: 9,
    estimatedSymbols: 27,
    estimatedErrors: 6,
  });
});

it.each([2, 40])(
  'covers the true rate with about %i bursts, as a binomial one does not',
  (bursts) => {
    const burstRate = bursts / 100_000;
    const truth = 15 * burstRate;
    const runs = range(400).map((seed) => {
      const noise = new Noise(seed);
      return countErrors(range(10).map(() => burstyBlock(burstRate, noise)));
    });
    const coverage = (intervalOf) =>
      runs.map(intervalOf).filter(([low, high]) => low <= truth && truth <= high).length /
      runs.length;
    const binomial = ({ errors, bits }) =>
      [-2, 2].map((z) => (errors + z * Math.sqrt(errors)) / bits);

    expect(coverage(confidenceInterval)).toBeGreaterThan(0.93);
    expect(coverage(binomial)).toBeLessThan(0.5);
    // With many bursts, it is no wider than it need be.
    if (bursts > 10) expect(coverage(confidenceInterval)).toBeLessThan(0.98);
  },
);

it('allows for bursts where it has seen no error', () => {
  const [low, high] = confidenceInterval({ bits: 1e6, errors: 0, segments: 500, squaredErrors: 0 });
  expect(low).toBe(0);
  // Poisson's limit for a count of none is 3.69, here of bursts of ten.
  expect(high * 1e5).toBeCloseTo(3.69, 1);
});

it('knows the error rate of uncoded BPSK', () => {
  expect([0, 4, 9.6].map((dB) => uncodedErrorRate(dB).toPrecision(3))).toEqual([
    '0.0786',
    '0.0125',
    '0.00000974',
  ]);
});
