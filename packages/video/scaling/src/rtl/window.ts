import { mux, type Bool, type Signal } from '@ip/hdl';

export interface Slide<S> {
  readonly shifts: Bool;
  readonly takes: Bool;
  readonly sample: S;
  /** Fills the whole window with the sample, which repeats the edge before it. */
  readonly fills: Bool;
}

/**
 * A window of `length`, oldest first, after a step. `kept` is the window before it, or all of that
 * but its oldest item. A shift that takes no sample repeats the newest.
 */
export function slide<S extends Signal>(kept: readonly S[], length: number, step: Slide<S>): S[] {
  const { shifts, takes, sample, fills } = step;
  if (kept.length === 0) return [sample];
  const before = kept.length < length ? [kept[0]!, ...kept] : kept;
  return before.map((item, index) => {
    const newer = before[index + 1];
    if (newer === undefined) return mux(takes, sample, item);
    return mux(fills, sample, newer === item ? item : mux(shifts, newer, item));
  });
}
