import { bitsFor } from '@ip/common';

/** The fewest bits after the point whose last weighs no more than `error`. */
export function fractionWidthFor(error: number): number {
  if (!(error > 0)) throw new RangeError(`an error bound must be positive, not ${error}`);
  // Engines round logarithms differently, so this is only a first guess.
  const guess = Math.round(-Math.log2(error));
  return 2 ** -guess <= error ? guess : guess + 1;
}

export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export function rangeOf(values: readonly bigint[]): Range {
  return {
    min: values.reduce((a, b) => (a < b ? a : b)),
    max: values.reduce((a, b) => (a > b ? a : b)),
  };
}

export function signedWidthOf({ min, max }: Range): number {
  return Math.max(bitsFor(min, true), bitsFor(max, true));
}
