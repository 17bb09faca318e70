import { allOf, bool, typeOf, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Reg, Signal, UInt } from '@ip/hdl';

export interface RotationOptions<S extends Signal> {
  /** Triple buffering, in which the two sides swap at their own times. */
  readonly hasSpare: boolean;
  /** The reader also keeps the store that it had before, which takes one more. */
  readonly keepsPrevious?: boolean;
  /** The writer has finished. To drop the frame, lower it without `gives`. */
  readonly offers: Bool;
  /** The reader has finished. To repeat the frame, go on without `takes`. */
  readonly wants: Bool;
  /** What goes with the offered store. */
  readonly record: S;
}

export interface Rotation<S extends Signal> {
  readonly writing: UInt;
  readonly reading: UInt;
  /** Without `keepsPrevious`, the same as `reading`. */
  readonly previous: UInt;
  /** The writer has another store from the next clock. */
  readonly gives: Bool;
  /** The reader has another store, and its record, from the next clock. */
  readonly takes: Bool;
  /** A frame waits for the reader. */
  readonly isFresh: Bool;
  readonly shown: S;
}

/**
 * Passes stores between a writer and a reader. The spare is either fresh or not, so it is never
 * swapped by both on one clock, and no store ever has two owners.
 */
export function rotateStores<S extends Signal>(
  m: Builder,
  name: string,
  { hasSpare, keepsPrevious = false, offers, wants, record }: RotationOptions<S>,
): Rotation<S> {
  const scope = m.scope(name);
  const type = uintUpTo(1 + Number(hasSpare) + Number(keepsPrevious));
  const owner = (role: string, reset: number): Reg<UInt> => scope.reg(role, type, { reset });
  const [writing, reading] = [owner('writing', 0), owner('reading', 1)];
  const previous = keepsPrevious ? owner('previous', 2 + Number(hasSpare)) : reading;
  const shown = scope.reg('shown', typeOf(record));
  const take = (store: UInt, its: S): void => {
    if (keepsPrevious) previous.next(reading);
    reading.next(store);
    shown.next(its);
  };

  if (!hasSpare) {
    const swaps = scope.name('swaps', offers.and(wants));
    m.when(swaps, () => {
      writing.next(previous);
      take(writing, record);
    });
    return { writing, reading, previous, gives: swaps, takes: swaps, isFresh: offers, shown };
  }

  const spare = owner('spare', 2);
  const waiting = scope.reg('waiting', typeOf(record));
  const isFresh = scope.reg('is_fresh', bool, { reset: false });
  const { gives, takes } = scope.named({
    gives: allOf([offers, isFresh.not()]),
    takes: allOf([wants, isFresh]),
  });
  m.when(gives, () => {
    writing.next(spare);
    spare.next(writing);
    waiting.next(record);
  });
  m.when(takes, () => {
    spare.next(previous);
    take(spare, waiting);
  });
  m.when(gives.or(takes), () => isFresh.next(gives));
  return { writing, reading, previous, gives, takes, isFresh, shown };
}
