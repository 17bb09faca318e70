import type { BlockOutcome } from '@ip/core';

export const countNames = [
  'bits',
  'errors',
  'blocks',
  'blockErrors',
  'segments',
  'squaredErrors',
  'symbols',
  'symbolErrors',
  'estimatedSymbols',
  'estimatedErrors',
] as const;

/**
 * Whole numbers that add up, so that the order of adding changes nothing. `squaredErrors` sums the
 * square of each segment's errors, which shows how they cluster.
 */
export type Counts = Readonly<Record<(typeof countNames)[number], number>>;

/** Far longer than a burst of errors, so that segments are as good as independent. */
const segmentBits = 2000;

export function countsFrom(valueOf: (name: keyof Counts, index: number) => number): Counts {
  return Object.fromEntries(
    countNames.map((name, index) => [name, valueOf(name, index)]),
  ) as Counts;
}

export const noCounts = countsFrom(() => 0);

export function sumOf(a: Counts, b: Counts): Counts {
  return countsFrom((name) => a[name] + b[name]);
}

function differences(sent: Uint8Array, decoded: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let index = from; index < to; index++) count += sent[index]! ^ decoded[index]!;
  return count;
}

/** Counts the errors in blocks. Segments run on from one block into the next. */
export function countErrors(outcomes: Iterable<BlockOutcome>): Counts {
  const counts: Record<keyof Counts, number> = { ...noCounts };
  let inSegment = 0;
  for (const { sent, decoded, channel, estimated } of outcomes) {
    if (decoded.length !== sent.length) {
      throw new RangeError(`${sent.length} bits were sent, but ${decoded.length} were decoded`);
    }
    const errorsBefore = counts.errors;
    for (let from = 0; from < sent.length;) {
      const filled = counts.bits % segmentBits;
      if (filled === 0) [counts.segments, inSegment] = [counts.segments + 1, 0];
      const to = Math.min(sent.length, from + segmentBits - filled);
      const errors = differences(sent, decoded, from, to);
      counts.squaredErrors += (inSegment + errors) ** 2 - inSegment ** 2;
      inSegment += errors;
      counts.errors += errors;
      counts.bits += to - from;
      from = to;
    }
    counts.blocks++;
    counts.blockErrors += Number(counts.errors > errorsBefore);
    counts.symbols += channel.symbols;
    counts.symbolErrors += channel.errors;
    counts.estimatedSymbols += estimated?.symbols ?? 0;
    counts.estimatedErrors += estimated?.errors ?? 0;
  }
  return counts;
}
