import { range } from '@ip/common';

/** Bits that a line is worked out with, beyond those of its result. */
export const lineGuardBits = 2;

/**
 * Straight lines under 1/b, for b from 1 to 2. The top bits of b's fraction choose a line, and the
 * next are the `offset` along it:
 * `(start - ((fall * offset) >> offsetWidth)) >> lineGuardBits` is a fraction of `width` bits.
 */
export interface ReciprocalTable {
  readonly indexWidth: number;
  readonly offsetWidth: number;
  readonly width: number;
  readonly lines: readonly { readonly start: number; readonly fall: number }[];
}

/**
 * A table whose every result y has 1 - 2^-precision <= b * y < 1, for each b with `fractionWidth`
 * bits after the point. Both bounds are checked at every point, in integers that doubles hold
 * exactly, so no format rests on an estimate of the error.
 */
export function reciprocalTable(fractionWidth: number, precision: number): ReciprocalTable {
  const width = precision + 2;
  const readWidth = Math.min(fractionWidth, width);
  // A tangent to 1/b is out by the square of half the line's length: a quarter of what is allowed.
  const indexWidth = Math.min(Math.ceil(precision / 2), readWidth);
  const offsetWidth = readWidth - indexWidth;
  const unread = fractionWidth > readWidth ? 1 : 0;
  const points = 2 ** offsetWidth;
  const lineOne = 2 ** (width + lineGuardBits);
  const one = 2 ** readWidth;

  const lines = range(2 ** indexWidth).map((index) => {
    const first = one + index * points;
    const middle = (first + points / 2) / one;
    const fall = Math.round(lineOne / 2 ** indexWidth / (middle * middle));
    const fallAt = (offset: number): number => Math.floor((fall * offset) / points);

    let start = Infinity;
    for (let offset = 0; offset < points; offset++) {
      const highestUnder = Math.ceil((lineOne * one) / (first + offset + unread)) - 1;
      start = Math.min(start, highestUnder + fallAt(offset));
    }

    const exact = one * 2 ** width;
    for (let offset = 0; offset < points; offset++) {
      const y = Math.floor((start - fallAt(offset)) / 2 ** lineGuardBits);
      const [least, most] = [(first + offset) * y, (first + offset + unread) * y];
      if (least < exact - exact / 2 ** precision || most >= exact) {
        throw new Error(
          `no reciprocal table of ${precision} bits for ${fractionWidth}-bit fractions`,
        );
      }
    }
    return { start, fall };
  });
  return { indexWidth, offsetWidth, width, lines };
}
