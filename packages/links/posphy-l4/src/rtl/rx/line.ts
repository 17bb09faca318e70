// Bus words as the receiver's stages pass them on: a row of them each clock, the earliest first.
import { range } from '@ip/common';
import { anyOf, mux, pack, reduceTree, uint } from '@ip/hdl';
import type { Bool, Builder, Reg, Signal, UInt } from '@ip/hdl';

export interface BusWord {
  readonly ctl: Bool;
  readonly dat: UInt;
}

export const trainingControl = 0x0fff;
export const trainingData = 0xf000;
/** Words in each half of a training pattern. */
export const halfPattern = 10;

/** The words on the ports, where the earliest is in the top bits. */
export function wordsOf(rctl: UInt, rdat: UInt): BusWord[] {
  return range(rctl.width)
    .reverse()
    .map((index) => ({ ctl: rctl.bit(index), dat: rdat.slice(16 * index + 15, 16 * index) }));
}

export function delayRow(m: Builder, name: string, row: readonly BusWord[]): BusWord[] {
  const rctl = m.delay(`${name}_ctl`, pack(row.map(({ ctl }) => ctl).reverse()));
  return wordsOf(rctl, m.delay(`${name}_dat`, pack(row.map(({ dat }) => dat).reverse())));
}

/** A bit for each word of a row, and for the words before it. */
export class History {
  private readonly all: readonly Bool[];

  constructor(
    m: Builder,
    name: string,
    row: readonly Bool[],
    private readonly depth: number,
  ) {
    const earlier = m.reg(`${name}_earlier`, uint(depth), { reset: 0 });
    this.all = [...earlier.toBools(), ...m.name(name, pack(row)).toBools()];
    earlier.next(pack(this.all.slice(-depth)));
  }

  /** That of the word `back` before the one in a lane. */
  at(lane: number, back = 0): Bool {
    return this.all[this.depth + lane - back]!;
  }

  /** Those of `count` words, of which the latest is `back` before the one in a lane. */
  last(count: number, lane: number, back = 0): Bool[] {
    return range(count).map((step) => this.at(lane, back + step));
  }
}

/** The value whose condition is high, or zero. At most one may be. */
export function oneOf(conditions: readonly Bool[], values: readonly UInt[]): UInt {
  const gated = values.map((value, index) => mux(conditions[index]!, value, 0));
  return reduceTree(gated, (a, b) => a.or(b));
}

/** Only the earliest of the bits that are high. */
export const firstOf = (bits: readonly Bool[]): Bool[] =>
  bits.map((bit, index) => bit.and(anyOf(bits.slice(0, index)).not()));

/**
 * Carries a value along the words and from row to row. Gives it as it stands before each word, and
 * last as it stands after the row.
 */
export function scan<S extends Signal, Word>(
  carried: Reg<S>,
  row: readonly Word[],
  step: (before: S, word: Word, lane: number) => S,
): S[] {
  const values: S[] = [carried];
  row.forEach((word, lane) => values.push(step(values[lane]!, word, lane)));
  carried.next(values.at(-1)!);
  return values;
}
