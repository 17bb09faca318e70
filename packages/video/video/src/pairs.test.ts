import { Random, range } from '@ip/common';
import { expect, it } from 'vitest';
import { joinPairs, newSamples, pickFromPairs } from './index.js';

it.each([8, 16, 20])('parts and joins pairs of %i bits, at any length and alignment', (bits) => {
  const random = new Random(bits);
  for (const length of [...range(6), 33, 16_403]) {
    for (const offset of [0, 1]) {
      const noise = newSamples(bits, length + offset).map(() => random.int(0, 2 ** bits - 1));
      const both = noise.subarray(offset);
      const halves = [0, 1].map((parity) => {
        const half = newSamples(bits, (length + 1 - parity) >> 1);
        pickFromPairs(half, both, parity);
        expect(half.join()).toBe(both.filter((_, at) => at % 2 === parity).join());
        return half;
      });
      const again = newSamples(bits, length);
      joinPairs(again, ...halves);
      expect(again.join()).toBe(both.join());
    }
  }
});
