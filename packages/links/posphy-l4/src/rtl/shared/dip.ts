// Diagonal interleaved parity. The direction of both diagonals is unconfirmed, and is set here alone.
import { range } from '@ip/common';
import { bool, concat, mux, reduceTree, type Bool, type UInt } from '@ip/hdl';

function rotateRight(value: UInt, places: number): UInt {
  const by = ((places % value.width) + value.width) % value.width;
  return by === 0 ? value : concat(value.truncate(by), value.shr(by));
}

const fold = (word: UInt): UInt =>
  reduceTree(
    range(4).map((nibble) => word.slice(4 * nibble + 3, 4 * nibble)),
    (a, b) => a.xor(b),
  );

/** Takes one more status word into a DIP-2 sum, which is 0 after the framing word. */
export const dip2Step = (sum: UInt, status: UInt): UInt => rotateRight(sum, 1).xor(status);

interface Run {
  readonly sum: UInt;
  /** It holds a control word before its last word, so that nothing earlier counts. */
  readonly isCut: Bool;
}

/** Each run joined to all before it, in logarithmic depth. */
function joinRuns(runs: readonly Run[]): Run[] {
  if (runs.length === 1) return [...runs];
  const early = joinRuns(runs.slice(0, runs.length >> 1));
  const before = early.at(-1)!;
  const late = joinRuns(runs.slice(runs.length >> 1)).map(({ sum, isCut }) => ({
    sum: mux(isCut, sum, sum.xor(before.sum)),
    isCut: isCut.or(before.isCut),
  }));
  return [...early, ...late];
}

export interface Dip4Sums {
  /**
   * After each word. That of a sound control word is 1111, and that of one which ends in 1111 is
   * the parity to put there.
   */
  readonly sums: UInt[];
  /** For the next row. */
  readonly carried: UInt;
}

/** The DIP-4 sums along a row of bus words, the earliest first. */
export function dip4Row(carried: UInt, row: readonly { ctl: Bool; dat: UInt }[]): Dip4Sums {
  // Turning each word back by its place makes the diagonals straight.
  const runs = row.map(({ dat }, lane): Run => {
    if (lane === 0) return { sum: rotateRight(carried, 1).xor(fold(dat)), isCut: bool.of(false) };
    return { sum: rotateRight(fold(dat), -lane), isCut: row[lane - 1]!.ctl };
  });
  const sums = joinRuns(runs).map(({ sum }, lane) => rotateRight(sum, lane));
  return { sums, carried: mux(row.at(-1)!.ctl, 0, sums.at(-1)!) };
}
