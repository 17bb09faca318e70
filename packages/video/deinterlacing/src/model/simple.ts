// The methods that look for no motion. Each writes a frame twice as high as `size`.
import type { Planes, Size } from '@ip/video';
import { rowOf } from './rows.js';

/** `field` gives its own rows, and `other` the rest. Of a field with itself, rows are doubled. */
export function weave(
  field: Planes,
  other: Planes,
  size: Size,
  isF1: boolean,
  frame: Planes,
): void {
  for (let y = 0; y < 2 * size.height; y++) {
    const rows = rowOf(y % 2 === Number(isF1) ? field : other, size, y >> 1);
    rows.forEach((row, plane) => frame[plane]!.set(row, y * size.width));
  }
}

export function interpolate(field: Planes, size: Size, isF1: boolean, frame: Planes): void {
  weave(field, field, size, isF1, frame);
  for (let y = isF1 ? 0 : 1; y < 2 * size.height; y += 2) {
    const belows = rowOf(field, size, (y + 1) >> 1);
    rowOf(field, size, (y - 1) >> 1).forEach((above, plane) => {
      const [below, row] = [belows[plane]!, frame[plane]!.subarray(y * size.width)];
      for (let x = 0; x < size.width; x++) row[x] = (above[x]! + below[x]! + 1) >> 1;
    });
  }
}
