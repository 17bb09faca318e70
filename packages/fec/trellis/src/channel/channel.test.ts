import { range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { Noise, outputsOf, quantiser, resolveCode, tcmBackEnd, testBlocks } from '../index.js';

/** Within four standard deviations of a Poisson count. */
function expectCount(count, expected) {
  expect(Math.abs(count - expected)).toBeLessThan(4 * Math.sqrt(expected));
}

describe('noise', () => {
  it('is Gaussian on both sides, far into the tails', () => {
    // The normal distribution's upper tail at each half of a standard deviation, from tables.
    const tails = [0.5, 0.3085375, 0.1586553, 0.0668072, 0.0227501, 6.2097e-3, 1.3499e-3];
    tails.push(2.3263e-4, 3.1671e-5, 3.3977e-6, 0);
    const counts = new Uint32Array(20);
    const [noise, draws, rounds] = [new Noise(1), new Float64Array(100_000), 200];
    for (let round = 0; round < rounds; round++) {
      noise.gaussians(draws);
      for (let index = 0; index < draws.length; index++) {
        const x = draws[index];
        counts[Math.min(9, Math.floor(2 * Math.abs(x))) + (x < 0 ? 10 : 0)]++;
      }
    }
    counts.forEach((count, bin) =>
      expectCount(count, rounds * draws.length * (tails[bin % 10] - tails[(bin % 10) + 1])),
    );
  });

  it('repeats for one seed and stream, and for no other', () => {
    const keys = [[1], [2], [1, 0], [1, 1], [1, 0, 1], [1, 1, 0], [0, 1]];
    const drawn = () => keys.map((key) => new Noise(...key).bits(new Uint8Array(64)).join(''));
    expect(drawn()).toEqual(drawn());
    expect(new Set(drawn()).size).toBe(keys.length);
  });
});

it('quantises by flooring, and clamps', () => {
  const amplitudes = [-9, -1.21, -1, -0.01, 0, 0.39, 0.41, 1, 9];
  expect(amplitudes.map(quantiser({ softBits: 3 }))).toEqual([-4, -4, -3, -1, 0, 0, 1, 2, 3]);
});

describe('test data', () => {
  const options = { codes: [resolveCode()], termination: 'terminated', softBits: 3 };

  it.each([
    ['none', 2, 0.104],
    ['3/4', 4, 0.0261],
    ['7/8', 5, 0.00933],
  ])('has the error rate of BPSK when punctured by %s, at %s dB', (puncture, ebN0Db, expected) => {
    const code = resolveCode({ puncture });
    const [block] = testBlocks({ ...options, codes: [code], ebN0Db, bitsPerBlock: 300_000 });
    expectCount(block.channelErrors, expected * block.sent);

    const sent = [...block.symbols.keys()].filter((index) => block.erased?.[index] !== 1);
    const bitAt = (index) => (block.words[index >> 1] >> (1 - (index & 1))) & 1;
    const wrong = sent.filter((index) => Number(block.symbols[index] < 0) !== bitAt(index));
    expect([sent.length, wrong.length]).toEqual([block.sent, block.channelErrors]);
    expect(new Set(block.symbols)).toEqual(new Set([-4, -3, -2, -1, 0, 1, 2, 3]));
  });

  it('has the symbol error rate of 8-PSK at two bits a symbol', () => {
    const codes = [resolveCode({ mode: 'tcm' })];
    const [block] = testBlocks({ ...options, codes, ebN0Db: 7, bitsPerBlock: 40_000 });
    // 2 Q(sqrt(2 Es/N0) sin 22.5°), with Es/N0 at 10.01 dB.
    expectCount(block.channelErrors, 0.0866 * block.sent);
  });

  it('erases what is punctured, and without noise sends plus and minus one', () => {
    const codes = [resolveCode({ puncture: '3/4' })];
    const [block] = testBlocks({ ...options, codes, ebN0Db: 'none', softStep: 0.3, softBits: 4 });
    expect(block.erased.join('')).toBe('001001'.repeat(69).slice(0, 2 * 206));
    expect(new Set(block.symbols.filter((_, at) => block.erased[at] === 0))).toEqual(
      new Set([3, -4]),
    );
  });

  it.each(['terminated', 'truncated', 'tailBiting'])('visits every code set, %s', (termination) => {
    const codes = [
      ...range(4).map(() => resolveCode({ constraintLength: 5, polynomials: [23, 35] })),
      resolveCode({ mode: 'tcm' }),
    ];
    const blocks = [...testBlocks({ ...options, codes, termination, ebN0Db: 'none' })];
    expect(blocks.map((block) => block.codeSet)).toEqual([0, 1, 2, 3, 4]);
    expect(new Set(blocks.map((block) => block.bits.join(''))).size).toBe(5);

    for (const { code, bits, words, startState, endState } of blocks) {
      const memory = code.constraintLength - 1;
      const newestFirst = bits
        .slice(-memory)
        .reverse()
        .map((bit) => bit & 1);
      expect(bits.length).toBe(termination === 'terminated' ? 200 + memory : 200);
      expect(endState).toBe(parseInt(newestFirst.join(''), 2));
      expect(startState).toBe(termination === 'tailBiting' ? endState : 0);
      expect(words[0]).toBe(outputsOf(code, startState, bits[0] & 1));
    }
    const { code, bits, words, symbols } = blocks[4];
    expect(new Set(bits)).toEqual(new Set([0, 1, 2, 3]));
    expect(words.every((word, step) => symbols[4 * step + word] === 7)).toBe(true);
    const uncoded = tcmBackEnd(code, bits, blocks[4].sectors, blocks[4].startState);
    expect(uncoded).toEqual(bits.map((bit) => bit >> 1));
  });

  it('depends on the seed', () => {
    const withSeed = (seed) => [...testBlocks({ ...options, seed })];
    expect(withSeed(5)).toEqual(withSeed(5));
    expect(withSeed(5)).not.toEqual(withSeed(6));
  });

  it('refuses blocks that are too short or too many', () => {
    expect(() => [...testBlocks({ ...options, bitsPerBlock: 6 })]).toThrow('bitsPerBlock: found 6');
    expect(() => [...testBlocks({ ...options, blocks: 250_000 })]).toThrow('under 50000000');
  });
});
