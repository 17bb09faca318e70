import { mux, reduceTree, uint, vec, type Int, type UInt, type Vec } from '@ip/hdl';

/** A sample of each plane. */
export type Pixel = Vec<UInt>;

export function pixelOf(samples: readonly UInt[]): Pixel {
  return vec(uint(samples[0]!.width), samples.length).of(samples);
}

export function gapOf(a: UInt, b: UInt): UInt {
  return a.sub(b).abs().truncate(a.width);
}

/** Exact, in no more bits than the terms' widths need. */
export function sumOf(terms: readonly UInt[]): UInt {
  const most = terms.reduce((sum, { width }) => sum + 2 ** width - 1, 0);
  return reduceTree(terms, (a, b) => a.add(b)).resize(most.toString(2).length);
}

function alike<G extends boolean>(a: Int<G>, b: Int<G>): [Int<G>, Int<G>] {
  const width = Math.max(a.width, b.width);
  return [a.extend(width), b.extend(width)];
}

export function larger<G extends boolean>(a: Int<G>, b: Int<G>): Int<G> {
  return mux(a.lt(b), ...alike(b, a));
}

/** `low` must not be above `high`. */
export function clamped<G extends boolean>(value: Int<G>, low: Int<G>, high: Int<G>): Int<G> {
  const width = Math.max(value.width, low.width, high.width);
  const capped = mux(high.lt(value), high.extend(width), value.extend(width));
  return mux(value.lt(low), low.extend(width), capped);
}

/** The sum of two samples on a slope, kept within twice those above and below. */
export function keptBetween(sum: UInt, above: UInt, below: UInt): UInt {
  const [first, second] = [above.shl(1), below.shl(1)];
  const [isOverFirst, isOverSecond] = [first.lt(sum), second.lt(sum)];
  const nearer = mux(above.lt(below).xor(isOverFirst), first, second);
  return mux(isOverFirst.xor(isOverSecond), sum, nearer);
}
