import { intArrayOf, maxOf, minOf, range, toBigInts } from '@ip/common';
import type { IntFormat, Random } from '@ip/common';
import type { Convolver, ConvolverOptions } from './index.js';

export const signed = (width: number) => ({ width, signed: true });

export function randomValues(random: Random, format: IntFormat, count: number) {
  return range(count).map(() => random.value(format));
}

export function randomTaps(random: Random, format: IntFormat, count: number) {
  return randomValues(random, format, count).map(Number);
}

/** Samples that drive each arm of the filter to its greatest sum and to its least. */
export function worstCase(taps: readonly number[], input: IntFormat, interpolation = 1) {
  return range(interpolation).flatMap((first) => {
    const oldestFirst = taps.filter((_, index) => index % interpolation === first).reverse();
    return [1, -1].flatMap((sign) =>
      oldestFirst.map((tap) => (tap * sign > 0 ? maxOf(input) : minOf(input))),
    );
  });
}

/** Pushes the samples in pieces of random size, empty and single rows among them. */
export function pushInPieces(
  random: Random,
  convolver: Convolver,
  { input, channels = 1 }: ConvolverOptions,
  samples: bigint[],
  tags?: number[],
) {
  const pieces = [];
  for (let start = 0; start < samples.length;) {
    const end = start + channels * random.int(0, random.pick([1, 3, 40, 5000]));
    const piece = samples.slice(start, end);
    const given = random.chance(0.1) ? piece : intArrayOf(input, piece);
    pieces.push(toBigInts(convolver.push(given, tags?.slice(start, end))));
    start = end;
  }
  return pieces.flat();
}
