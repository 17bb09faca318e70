// SIMD code for the high-quality search for edges, on 16 lanes of 8 bits.
import { range } from '@ip/common';
import { i16x8, i32, i8x16, v128, when, whileLoop } from '@ip/wasm';
import type { ModuleBuilder, Statement, V128 } from '@ip/wasm';
import { edgeSearch } from '../method.js';
import { plus, RowLoop } from './lanes.js';

export interface SearchKernels {
  /** Brings a row's samples to 8 bits. */
  coarsen: (row: number, target: number, width: number) => void;
  /**
   * Writes a signed byte for each column, and its even part. `room` has the steepest slope that each
   * may take, and the rows are of bytes: above and below for each plane.
   */
  search: (slopes: number, evens: number, room: number, width: number, ...rows: number[]) => void;
}

/** A cost takes three neighbouring lanes, so the last two of a vector give none. */
const columnsPerTurn = 14;

export function defineCoarsen(module: ModuleBuilder, bits: number): void {
  module.func({ export: 'coarsen', params: ['i32', 'i32', 'i32'] }, ([row, to, width], local) => {
    const loop = new RowLoop(bits, local);
    const words = local('v128');
    const shift = bits > edgeSearch.bits ? i16x8.shrU : i16x8.shl;
    return loop.along(width, [
      words.set(shift(loop.load(row), i32.const(Math.abs(bits - edgeSearch.bits)))),
      v128.store(i32.add(to, loop.x), i8x16.narrowU(words, words)),
    ]);
  });
}

export function defineSearch(module: ModuleBuilder, planes: number): void {
  const { reach, costOfColumn, margin, mostCost } = edgeSearch;
  const params = range(4 + 2 * planes).map(() => 'i32' as const);
  module.func({ export: 'search', params }, ([slopes, evens, room, width, ...rows], local) => {
    const x = local('i32');
    const vector = (): ReturnType<typeof local<'v128'>> => local('v128');
    const [a, b, gaps, cost, upright, columns, extra, isFar] = range(8).map(vector);
    const [one, perColumn, margins, allowed] = range(4).map(vector);
    const sides = [-1, 1].map((sign) => ({ sign, least: vector(), columns: vector() }));
    const splat = (value: number): V128 => i8x16.splat(i32.const(value));

    // The rows' addresses are moved back, since the offset of a load cannot be negative.
    const column = (row: number, shift: number): V128 => v128.load(rows[row]!, reach + shift);
    const moved = (by: number): V128 =>
      i8x16.shuffle(
        gaps!,
        gaps!,
        range(16).map((lane) => (lane + by) % 16),
      );
    const findCost = (slope: number): Statement => [
      range(planes).map((plane) => {
        const gap = v128.or(i8x16.subSatU(a!, b!), i8x16.subSatU(b!, a!));
        return [
          a!.set(column(2 * plane, slope)),
          b!.set(column(2 * plane + 1, -slope)),
          gaps!.set(plane === 0 ? gap : i8x16.maxU(gaps!, gap)),
        ];
      }),
      cost!.set(i8x16.addSatU(i8x16.addSatU(gaps!, moved(1)), moved(2))),
    ];
    const isAtLeast = (value: V128, bound: V128): V128 => i8x16.eq(i8x16.minU(value, bound), bound);

    const tryAll = range(reach).map((index) => [
      isFar!.set(i8x16.eq(i8x16.maxU(allowed!, columns!), columns!)),
      columns!.set(i8x16.add(columns!, one!)),
      extra!.set(v128.or(i8x16.addSatU(extra!, perColumn!), isFar!)),
      sides.map((side) => [
        findCost(side.sign * (index + 1)),
        cost!.set(i8x16.addSatU(cost!, extra!)),
        // The columns only rise, so the larger of the two is the newer.
        side.columns.set(
          i8x16.maxU(side.columns, v128.andnot(columns!, isAtLeast(cost!, side.least))),
        ),
        side.least.set(i8x16.minU(side.least, cost!)),
      ]),
    ]);
    const [left, right] = sides.map(({ least, columns: best }, index) => {
      const bar = i8x16.minU(upright!, sides[1 - index]!.least);
      return v128.andnot(
        best,
        isAtLeast(i8x16.addSatU(i8x16.addSatU(least, least), margins!), bar),
      );
    });
    const none = i8x16.const(0);

    return [
      [one!.set(splat(1)), perColumn!.set(splat(costOfColumn)), margins!.set(splat(margin))],
      rows.map((row) => row.set(plus(row, -reach - 1))),
      whileLoop(i32.ltU(x, width!), [
        findCost(0),
        upright!.set(cost!),
        when(
          v128.anyTrue(i8x16.subSatU(upright!, margins!)),
          [
            allowed!.set(v128.load(i32.add(room!, x))),
            [columns!.set(none), extra!.set(none)],
            sides.map((side) => [side.least.set(i8x16.const(mostCost)), side.columns.set(none)]),
            tryAll,
            [a!.set(left!), b!.set(right!)],
            v128.store(i32.add(slopes!, x), i8x16.sub(b!, a!)),
            v128.store(i32.add(evens!, x), i8x16.sub(v128.andnot(b!, one!), v128.andnot(a!, one!))),
          ],
          [slopes!, evens!].map((row) => v128.store(i32.add(row, x), none)),
        ),
        [x, ...rows].map((place) => place.set(plus(place, columnsPerTurn))),
      ]),
    ];
  });
}
