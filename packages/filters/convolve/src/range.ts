import { maxOf, minOf, type IntFormat } from '@ip/common';
import { fitTo, shiftRound } from '@ip/fixed-point';
import type { Banks, Output } from './options.js';

export interface Range {
  min: bigint;
  max: bigint;
}

/** The exact extremes of the full-precision result, over all inputs, phases and banks. */
export function outputRange(banks: Banks, input: IntFormat, interpolation = 1): Range {
  const range = { min: 0n, max: 0n };
  for (const taps of banks) {
    for (let first = 0; first < Math.min(interpolation, taps.length); first++) {
      let positive = 0;
      let negative = 0;
      for (let index = first; index < taps.length; index += interpolation) {
        positive += Math.max(taps[index]!, 0);
        negative += Math.min(taps[index]!, 0);
      }
      const min = BigInt(positive) * minOf(input) + BigInt(negative) * maxOf(input);
      const max = BigInt(positive) * maxOf(input) + BigInt(negative) * minOf(input);
      if (min < range.min) range.min = min;
      if (max > range.max) range.max = max;
    }
  }
  return range;
}

/** The largest magnitude of a sample. */
export function peakOf(input: IntFormat): number {
  return Number(input.signed ? -minOf(input) : maxOf(input));
}

export function liesWithin({ min, max }: Range, bound: bigint): boolean {
  return -bound < min && max < bound;
}

export function canOverflow(sums: Range, output: Output): boolean {
  return [sums.min, sums.max]
    .map((sum) => shiftRound(sum, output.dropBits, output.rounding))
    .some((rounded) => fitTo(output.format, rounded, output.overflow) !== rounded);
}

/** The least and greatest value that the output can take. */
export function outputLimits({ format, overflow }: Output): Range {
  const min = overflow === 'wrap' ? minOf(format) : fitTo(format, minOf(format), overflow);
  return { min, max: maxOf(format) };
}
