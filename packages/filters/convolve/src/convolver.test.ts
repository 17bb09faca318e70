import { bitsFor, intArrayOf, Random, range, toBigInts } from '@ip/common';
import { overflowModes, roundingModes } from '@ip/fixed-point';
import { describe, expect, it } from 'vitest';
import { pushInPieces, randomTaps, randomValues, signed, worstCase } from './cases.testing.js';
import { createConvolver, createPlainConvolver, outputRange } from './index.js';
import type { ConvolverOptions } from './index.js';

function expectPlain(
  random: Random,
  options: ConvolverOptions,
  samples: bigint[],
  tags?: number[],
) {
  const expected = toBigInts(createPlainConvolver(options).push(samples, tags));
  const actual = pushInPieces(random, createConvolver(options), options, samples, tags);
  const wrong = expected.findIndex((value, index) => value !== actual[index]);
  const about = JSON.stringify({ ...options, banks: options.banks[0].slice(0, 8) });
  expect({ wrong, length: actual.length }, about).toEqual({ wrong: -1, length: expected.length });
}

function randomFormat(random: Random) {
  return { width: random.pick([16, 16, 32, random.int(1, 32)]), signed: random.chance(0.7) };
}

function randomOptions(random: Random): ConvolverOptions {
  const factor = () => random.pick([1, 1, 1, 2, 3, random.int(1, 12), random.int(1, 128)]);
  const [input, tapFormat] = [randomFormat(random), randomFormat(random)];
  const length = random.int(1, random.pick([4, 40, 150]));
  const banks = range(random.pick([1, 1, 2, 15])).map(() => randomTaps(random, tapFormat, length));
  const [channels, interpolation, decimation] = [factor(), factor(), factor()];
  const fullWidth = bitsFor(outputRange(banks, input, interpolation).max, true);
  const dropBits = random.pick([0, random.int(1, 4), random.int(0, fullWidth + 2)]);
  const width = random.pick([
    Math.max(1, fullWidth - dropBits - random.int(0, 2)),
    random.int(1, 70),
  ]);
  const output = {
    format: { width, signed: random.chance(0.8) },
    dropBits,
    rounding: random.pick(roundingModes),
    overflow: random.pick(overflowModes),
  };
  const phase = random.int(0, decimation - 1);
  const reuseOutput = random.chance(0.5);
  return { banks, input, channels, interpolation, decimation, phase, output, reuseOutput };
}

function randomTags(random: Random, count: number, banks: number) {
  const change = random.pick([1, 0.1, 0.005]);
  let tag = 0;
  return range(count).map(() => (random.chance(change) ? (tag = random.int(-1, banks)) : tag));
}

describe('the kernel against the plain convolver', () => {
  it.each(range(10))('agrees on random options, seed %i', (seed) => {
    const random = new Random(seed);
    for (let trial = 0; trial < 25; trial++) {
      const options = randomOptions(random);
      const { banks, input, channels, interpolation, decimation } = options;
      const budget = random.pick([300, 5000]) * Math.min(1, decimation / interpolation);
      const rows = Math.ceil(budget / channels) + decimation;
      const worst = worstCase(banks[0], input, interpolation).slice(0, rows);
      const samples = [
        ...worst.flatMap((value) => Array(channels).fill(value)),
        ...randomValues(random, input, (rows - worst.length) * channels),
      ];
      const tags = random.chance(0.6)
        ? randomTags(random, samples.length, banks.length)
        : undefined;
      expectPlain(random, options, samples, tags);
    }
  });

  it.each(roundingModes)('rounds by %s, then overflows, at each kind of width', (rounding) => {
    const random = new Random(1);
    const shapes = [
      [16, [1, -2], [1, 6], [8, 16]],
      [16, [-32_768, 32_767, -32_768, -32_768], [1], [31, 32]],
      [32, [4097, -3], [2], [33, 53]],
      [32, [-(2 ** 31), 2 ** 32 - 1, 2 ** 31], [1, 63, 64, 100], [2, 53, 64]],
    ] as const;
    for (const [inputWidth, taps, drops, widths] of shapes) {
      const input = signed(inputWidth);
      const samples = [...worstCase(taps, input), ...randomValues(random, input, 60)];
      for (const overflow of overflowModes) {
        for (const [dropBits, width] of drops.flatMap((drop) => widths.map((w) => [drop, w]))) {
          const format = { width, signed: random.chance(0.7) };
          const output = { format, dropBits, rounding, overflow };
          expectPlain(random, { banks: [taps], input, output }, samples);
        }
      }
    }
  });

  it.each([
    [7, 1, 1],
    [2, 3, 5],
    [128, 1, 2],
    [1, 128, 127],
  ])('crosses chunks with %i channels at rate %i/%i', (channels, interpolation, decimation) => {
    const random = new Random(2);
    for (const input of [signed(16), signed(32)]) {
      const banks = range(2).map(() => randomTaps(random, input, 5 * interpolation));
      const output = { format: signed(32) };
      const samples = randomValues(random, input, channels * Math.ceil(14_000 / channels));
      const options = { banks, input, channels, interpolation, decimation, output };
      expectPlain(random, options, samples, randomTags(random, samples.length, 2));
    }
  });
});

describe('the extremes', () => {
  const random = new Random(3);
  it.each([
    ['the lowest 16-bit tap throughout', signed(16), Array(16_384).fill(-32_768)],
    ['pairs that just fit a dot product', signed(16), range(64).map((k) => -32_768 + (k % 2))],
    ['random 16-bit taps', signed(16), randomTaps(random, signed(16), 16_384)],
    ['a sum just below 2^51', signed(32), [1 - 2 ** 20]],
    ['a sum just above 2^53', signed(32), [2 ** 22, 1]],
    ['the widest sum', { width: 32, signed: false }, Array(16_384).fill(2 ** 32 - 1)],
  ])('are reached exactly with %s', (_, input, taps) => {
    const { min, max } = outputRange([taps], input);
    const output = { format: signed(bitsFor(max, true) + 1) };
    const samples = intArrayOf(input, worstCase(taps, input));
    const results = createConvolver({ banks: [taps], input, output }).push(samples);
    expect(toBigInts([results[taps.length - 1], results.at(-1)])).toEqual([max, min]);
  });

  it('are those of the heaviest arm of any bank', () => {
    const banks = [
      [3, -5, 7],
      [1, 9, -8],
    ];
    expect(outputRange(banks, signed(4))).toEqual({ min: -136n, max: 134n });
    expect(outputRange(banks, { width: 4, signed: false }, 2)).toEqual({ min: -120n, max: 150n });
  });
});

describe.each([createConvolver, createPlainConvolver])('%o', (create) => {
  const options = { banks: [[1, 2]], input: signed(8), output: { format: signed(16) } };

  it('keeps earlier results valid', () => {
    const convolver = create(options);
    const results = [convolver.push([1n, 2n]), convolver.push([3n, 4n])];
    expect(results).toEqual([Int16Array.of(1, 4), Int16Array.of(7, 10)]);
  });

  it('gives doubles without a negative zero', () => {
    const output = { format: signed(40), dropBits: 3, rounding: 'halfEven' } as const;
    expect(create({ ...options, output }).push([-1n])).toEqual(Float64Array.of(0));
  });

  it.each([
    [{ banks: [] }, 'number of taps: must be an integer from 1 to 16384, not 0'],
    [{ banks: [[1, 2], [3]] }, 'bank 1 has 1 tap, but bank 0 has 2'],
    [{ banks: [[1, 0.5]] }, 'tap 1 of bank 0 is 0.5'],
    [{ banks: [[2 ** 32]] }, 'not an integer of up to 32 bits'],
    [{ input: signed(33) }, 'input.width'],
    [{ channels: 129 }, 'channels'],
    [{ decimation: 3, phase: 3 }, 'phase: must be an integer from 0 to 2, not 3'],
    [{ output: { format: signed(8), rounding: 'up' } }, 'output.rounding'],
  ])('refuses %j', (change, message) => {
    expect(() => create({ ...options, ...change })).toThrow(message);
  });

  it('refuses part of a sample time, and too few tags', () => {
    const stereo = create({ ...options, channels: 2 });
    expect(() => stereo.push([1n])).toThrow('cannot share 1 sample among 2 channels');
    expect(() => stereo.push([1n, 2n], [0])).toThrow('1 bank tag for 2 samples');
  });
});

it('reuses the memory of a result when asked to', () => {
  const output = { format: signed(16) };
  const convolver = createConvolver({ banks: [[2]], input: signed(8), output, reuseOutput: true });
  const first = convolver.push([1n, 2n]);
  expect([convolver.push([5n]), first]).toEqual([Int16Array.of(10), Int16Array.of(10, 4)]);
});
