// Planes in which two kinds of sample alternate, as Cb and Cr do. Where it can, a word at a time.
import type { Samples } from './format.js';

const wordsOf = (plane: Samples): Int32Array =>
  new Int32Array(plane.buffer, plane.byteOffset, plane.byteLength >> 2);

/** The bits of a sample, if all the planes have the same 8 or 16 and start on a word. */
function packedBits(planes: readonly Samples[]): number | undefined {
  const size = planes[0]!.BYTES_PER_ELEMENT;
  const isPacked = planes.every(
    (plane) => plane.BYTES_PER_ELEMENT === size && plane.byteOffset % 4 === 0,
  );
  return isPacked && size < 4 ? 8 * size : undefined;
}

const spreadBytes = (pair: number): number => (pair & 0xff) | ((pair & 0xff00) << 8);
const evenBytes = (word: number): number => (word & 0xff) | ((word >> 8) & 0xff00);

/** Fills `both` from `even` and `odd` in turn. */
export function joinPairs(both: Samples, even: Samples, odd: Samples): void {
  const bits = packedBits([both, even, odd]);
  let done = 0;
  if (bits !== undefined) {
    const [joined, evens, odds] = [wordsOf(both), wordsOf(even), wordsOf(odd)];
    for (let at = 0; at < odds.length; at++) {
      const a = evens[at]!;
      const b = odds[at]!;
      if (bits === 8) {
        joined[2 * at] = spreadBytes(a) | (spreadBytes(b) << 8);
        joined[2 * at + 1] = spreadBytes(a >> 16) | (spreadBytes(b >> 16) << 8);
      } else {
        joined[2 * at] = (a & 0xffff) | (b << 16);
        joined[2 * at + 1] = (a >>> 16) | (b & ~0xffff);
      }
    }
    done = (odds.length * 64) / bits;
  }
  for (let at = done; at < both.length; at++) both[at] = (at % 2 === 0 ? even : odd)[at >> 1]!;
}

/** Fills `half` with the even samples of `both`, or the odd. */
export function pickFromPairs(half: Samples, both: Samples, parity: number): void {
  const bits = packedBits([half, both]);
  let done = 0;
  if (bits !== undefined) {
    const [picked, pairs] = [wordsOf(half), wordsOf(both)];
    const [count, shift] = [pairs.length >> 1, parity * bits];
    for (let at = 0; at < count; at++) {
      const a = pairs[2 * at]! >> shift;
      const b = pairs[2 * at + 1]! >> shift;
      picked[at] = bits === 8 ? evenBytes(a) | (evenBytes(b) << 16) : (a & 0xffff) | (b << 16);
    }
    done = (count * 32) / bits;
  }
  for (let at = done; at < half.length; at++) half[at] = both[2 * at + parity]!;
}
