// SIMD code for the high-quality motion of a row, and for the difference between two rows.
import { range } from '@ip/common';
import { after, i16x8, i32, i32x4, v128, type ModuleBuilder } from '@ip/wasm';
import type { Method } from '../method.js';
import { gapOf, lanes, RowLoop, shl, shr, sumOf } from './lanes.js';

export interface MotionKernels {
  /** Raises the words at `peak` to one plane's motion. `changes` is a row of words to work in. */
  raise: (...changesPeakWidthAndSixRows: number[]) => void;
  /** Turns `peak` into samples, bleeding from `stored`, and clears it. */
  settle: (peak: number, stored: number, motion: number, width: number) => void;
  difference: (row: number, other: number, width: number) => number;
}

export function defineMotion(module: ModuleBuilder, method: Method): void {
  const { bits } = method.format;

  const params = range(9).map(() => 'i32' as const);
  module.func({ export: 'raise', params }, ([changes, peak, width, ...rows], local) => {
    const loop = new RowLoop(bits, local);
    const gaps = range(3).map((pair) =>
      gapOf(loop.load(rows[2 * pair]!), loop.load(rows[2 * pair + 1]!)),
    );
    const [left, centre, right] = range(3).map((at) => v128.load(loop.word(changes!), 2 * at));
    const sum = sumOf(left!, shl(centre!, 1), right!);
    const motion = shr(sum, method.motionShift + 2);
    const end = i32.add(changes!, i32.add(width!, width!));
    return [
      loop.along(width!, v128.store(loop.word(changes!), sumOf(...gaps), 2)),
      i32.store16(changes!, i32.load16U(changes!, 2)),
      i32.store16(end, i32.load16U(end), 2),
      loop.along(
        width!,
        v128.store(loop.word(peak!), i16x8.maxS(motion, v128.load(loop.word(peak!)))),
      ),
    ];
  });

  module.func(
    { export: 'settle', params: ['i32', 'i32', 'i32', 'i32'] },
    ([peak, stored, motion, width], local) => {
      const loop = new RowLoop(bits, local);
      const measured = local('v128');
      return loop.along(width, [
        measured.set(i16x8.minS(v128.load(loop.word(peak)), loop.constant(2 ** bits - 1))),
        v128.store(loop.word(peak), loop.constant(0)),
        loop.store(motion, sumOf(measured, shr(i16x8.subSatU(loop.load(stored), measured), 2))),
      ]);
    },
  );

  module.func(
    { export: 'difference', params: ['i32', 'i32', 'i32'], result: 'i32' },
    ([row, other, width], local) => {
      const loop = new RowLoop(bits, local);
      const [sums, left] = [local('v128'), local('v128')];
      const gaps = gapOf(loop.load(row), loop.load(other));
      const inside = v128.and(gaps, i16x8.gtS(left, loop.constant(0)));
      const addAll = [
        left.set(i16x8.sub(i16x8.splat(width), i16x8.const(range(lanes)))),
        loop.along(width, [
          sums.set(i32x4.add(sums, i32x4.extaddPairwiseS(inside))),
          left.set(i16x8.sub(left, loop.constant(lanes))),
        ]),
      ];
      const parts = range(4).map((lane) => i32x4.extractLane(sums, lane));
      return after(
        addAll,
        parts.reduce((total, part) => i32.add(total, part)),
      );
    },
  );
}
