import { bitsFor, ceilDiv, clog2, range } from '@ip/common';
import type { Builder, Int } from '@ip/hdl';
import { requireCount } from './require.js';

export interface AdderTreeOptions {
  /** Levels of adders between registers: by default 1, or 0 for no registers. */
  readonly levelsPerStage?: number;
  /** Sums wrap at this width, which leaves the total exact if the total fits. */
  readonly maxWidth?: number;
}

/** A signal with the range of its exact value, which may be less than its type's. */
interface Bounded<G extends boolean> {
  readonly value: Int<G>;
  readonly min: bigint;
  readonly max: bigint;
}

/** Clocks from the terms of an {@link adderTree} to their sum. */
export function adderTreeLatency(terms: number, levelsPerStage = 1): number {
  requireCount('an adder tree: the number of terms', terms, 1);
  requireCount('an adder tree: levelsPerStage', levelsPerStage, 0);
  return levelsPerStage === 0 ? 0 : ceilDiv(clog2(terms), levelsPerStage);
}

/**
 * The exact sum of terms of any widths. Neighbours are added first, in one adder fewer than there
 * are terms, each only as wide as the ranges of its inputs need. There is a register after every
 * `levelsPerStage` levels and after the last.
 */
export function adderTree<G extends boolean>(
  m: Builder,
  name: string,
  terms: readonly Int<G>[],
  { levelsPerStage = 1, maxWidth = Infinity }: AdderTreeOptions = {},
): Int<G> {
  const isPipelined = adderTreeLatency(terms.length, levelsPerStage) > 0;
  if (maxWidth !== Infinity) requireCount(`adder tree ${name}: maxWidth`, maxWidth, 1);
  const tree = m.scope(name);
  const levels = clog2(terms.length);

  let sums = terms.map((term): Bounded<G> => {
    const { min, max, width } = term.type;
    return { value: term.truncate(Math.min(width, maxWidth)), min, max };
  });
  for (let level = 1; level <= levels; level++) {
    const endsStage = isPipelined && (level % levelsPerStage === 0 || level === levels);
    sums = addPairs(sums, maxWidth).map((sum, index) => {
      const label = `l${level}_${index}`;
      return { ...sum, value: tree[endsStage ? 'delay' : 'name'](label, sum.value) };
    });
  }
  return sums[0]!.value;
}

function addPairs<G extends boolean>(terms: readonly Bounded<G>[], maxWidth: number): Bounded<G>[] {
  return range(ceilDiv(terms.length, 2)).map((pair) => {
    const [a, b] = [terms[2 * pair]!, terms[2 * pair + 1]];
    if (b === undefined) return a;
    const [min, max] = [a.min + b.min, a.max + b.max];
    const needed = Math.max(bitsFor(min, a.value.signed), bitsFor(max, a.value.signed));
    const width = Math.min(needed, maxWidth);
    return { value: a.value.resize(width).addWrap(b.value.resize(width)), min, max };
  });
}
