import { range } from '@ip/common';
import { i16x8, i32, i32x4, i8x16, v128, type I32, type Local } from '@ip/wasm';
import type { Statement, V128 } from '@ip/wasm';

type Zip = (a: V128, b: V128) => V128;

/** The vector instructions for one width of metric. */
export interface Lanes {
  readonly bytes: number;
  readonly count: number;
  readonly max: number;
  readonly Array: typeof Uint8Array | typeof Uint16Array | typeof Uint32Array;
  readonly ops: Record<'add' | 'sub' | 'eq' | 'minU' | 'maxU', Zip> & {
    const(lanes: number | readonly number[]): V128;
    shuffle(a: V128, b: V128, lanes: readonly number[]): V128;
    bitmask(vector: V128): I32;
  };
  loadSplat(address: I32, offset: number): V128;
  first(vector: V128): I32;
}

const widths: readonly Lanes[] = [
  {
    bytes: 1,
    count: 16,
    max: 2 ** 8 - 1,
    Array: Uint8Array,
    ops: i8x16,
    loadSplat: v128.load8Splat,
    first: (vector) => i8x16.extractLaneU(vector, 0),
  },
  {
    bytes: 2,
    count: 8,
    max: 2 ** 16 - 1,
    Array: Uint16Array,
    ops: i16x8,
    loadSplat: v128.load16Splat,
    first: (vector) => i16x8.extractLaneU(vector, 0),
  },
  {
    bytes: 4,
    count: 4,
    // What is subtracted from the metrics is summed as a signed number.
    max: 2 ** 30,
    Array: Uint32Array,
    ops: i32x4,
    loadSplat: v128.load32Splat,
    first: (vector) => i32x4.extractLane(vector, 0),
  },
];

/** The narrowest lanes that hold a metric, and that the butterflies of one step can fill. */
export function lanesFor(metricBits: number, states: number): Lanes {
  const fits = ({ bytes, count }: Lanes): boolean => 8 * bytes >= metricBits && 2 * count <= states;
  return widths.find(fits) ?? widths.at(-1)!;
}

/** Leaves the least or the greatest of all the vectors' lanes in the first lane of `result`. */
export function reduceInto(
  result: Local<'v128'>,
  vectors: readonly V128[],
  pick: Zip,
  lanes: Lanes,
): Statement {
  const tree = (some: readonly V128[]): V128 => {
    const middle = some.length >> 1;
    return middle === 0 ? some[0]! : pick(tree(some.slice(0, middle)), tree(some.slice(middle)));
  };
  // These exchanges and shifts are single instructions, which most shuffles are not.
  const folds = [
    i32x4.shuffle(result, result, [2, 3, 0, 1]),
    i32x4.shuffle(result, result, [1, 0, 3, 2]),
    i32x4.shrU(result, i32.const(16)),
    i16x8.shrU(result, i32.const(8)),
  ].slice(0, Math.log2(lanes.count));
  return [result.set(tree(vectors)), folds.map((fold) => result.set(pick(result, fold)))];
}

export function spreadFirst(vector: V128, lanes: Lanes): V128 {
  return lanes.ops.shuffle(
    vector,
    vector,
    range(lanes.count).map(() => 0),
  );
}
