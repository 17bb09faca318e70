export const paethFilter = 4;

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  if (fromLeft <= fromUp && fromLeft <= fromCorner) return left;
  return fromUp <= fromCorner ? up : corner;
}

/** Undoes filter 0 to 4 in place. `back` is the distance in bytes to the pixel on the left. */
export function unfilter(filter: number, row: Uint8Array, above: Uint8Array, back: number): void {
  if (filter === 0) return;
  for (let at = 0; at < row.length; at++) {
    const left = at < back ? 0 : row[at - back]!;
    const up = above[at]!;
    if (filter === 1) row[at]! += left;
    else if (filter === 2) row[at]! += up;
    else if (filter === 3) row[at]! += (left + up) >> 1;
    else row[at]! += paeth(left, up, at < back ? 0 : above[at - back]!);
  }
}

/** Rows of pixels as PNG stores them, each under the Paeth filter. */
export function filtered(pixels: Uint8Array, rowBytes: number, back: number): Uint8Array {
  const rows = pixels.length / rowBytes;
  const stored = new Uint8Array(pixels.length + rows);
  let above: Uint8Array = new Uint8Array(rowBytes);
  for (let y = 0, to = 0; y < rows; y++) {
    const row = pixels.subarray(y * rowBytes, (y + 1) * rowBytes);
    stored[to++] = paethFilter;
    for (let at = 0; at < rowBytes; at++) {
      const guess = at < back ? above[at]! : paeth(row[at - back]!, above[at]!, above[at - back]!);
      stored[to++] = row[at]! - guess;
    }
    above = row;
  }
  return stored;
}
