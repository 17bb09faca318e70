// SIMD code that fills one plane of a missing row.
import { range } from '@ip/common';
import { i16x8, i32, i32x4, v128, when } from '@ip/wasm';
import type { I32, Local, ModuleBuilder, NewLocal, Statement, V128 } from '@ip/wasm';
import { motionLevels, placeNames, type Place } from '../method.js';
import { clamped, gapOf, lanes, RowLoop, shl, shr, sumOf } from './lanes.js';

export interface FillKernels {
  /** The rows are in the order of `placeNames`. */
  fill: (
    target: number,
    motion: number,
    slopes: number,
    isChroma: number,
    width: number,
    ...rows: number[]
  ) => void;
}

function vectors<const N extends string>(local: NewLocal, ...names: N[]): Record<N, Local<'v128'>> {
  const entries = names.map((name) => [name, local('v128')]);
  return Object.fromEntries(entries) as Record<N, Local<'v128'>>;
}

/** The sums along each lane's slope. Few vectors have any, so they are fetched one by one. */
function gathered(loop: RowLoop, slopes: I32, { above, below }: Record<Place, I32>): V128 {
  const load = loop.bytes === 1 ? i32.load8U : i32.load16U;
  return range(lanes).reduce((sums: V128, lane) => {
    const step = i32.mul(i32.load8S(i32.add(slopes, loop.x), lane), i32.const(loop.bytes));
    const upper = load(i32.add(loop.address(above), step), lane * loop.bytes);
    const lower = load(i32.sub(loop.address(below), step), lane * loop.bytes);
    return i16x8.replaceLane(sums, lane, i32.add(upper, lower));
  }, i32x4.const(0));
}

export function defineFill(module: ModuleBuilder, bits: number): void {
  const { noise, fast } = motionLevels(bits);
  const params = range(5 + placeNames.length).map(() => 'i32' as const);
  module.func(
    { export: 'fill', params },
    ([target, motions, slopes, isChroma, width, ...starts], local) => {
      const loop = new RowLoop(bits, local);
      const entries = placeNames.map((name, index) => [name, starts[index]!]);
      const rows = Object.fromEntries(entries) as Record<Place, I32>;
      const at = (place: Place): V128 => loop.load(rows[place]);
      const { above, below, still, oldStill } = vectors(
        local,
        'above',
        'below',
        'still',
        'oldStill',
      );
      const { sum, gap, drift, motion } = vectors(local, 'sum', 'gap', 'drift', 'motion');
      const { slope, sloping, estimate } = vectors(local, 'slope', 'sloping', 'estimate');
      const { expected, leeway } = vectors(local, 'expected', 'leeway');
      const zero = loop.constant(0);

      const around = i16x8.sub(
        sumOf(at('oldStillAbove'), at('oldStillBelow')),
        sumOf(at('stillAbove'), at('stillBelow')),
      );
      const curve = i16x8.sub(sum, sumOf(at('farAbove'), at('farBelow')));
      const sharpening = shr(sumOf(curve, shl(sumOf(drift, drift, around), 1)), 3);
      const upright = sumOf(sum, sum, clamped(sharpening, i16x8.neg(gap), gap));

      const farGap = gapOf(at('farAbove'), at('farBelow'));
      const isStep = i16x8.gtS(sumOf(farGap, i16x8.splat(isChroma!)), gap);
      const mixed = v128.bitselect(sloping, shr(sumOf(sloping, estimate), 1), isStep);
      const followEdges: Statement = when(
        v128.anyTrue(slope.tee(v128.load8x8S(i32.add(slopes!, loop.x)))),
        [
          sloping.set(
            shl(clamped(gathered(loop, slopes!, rows), i16x8.sub(sum, gap), sumOf(sum, gap)), 1),
          ),
          estimate.set(v128.bitselect(estimate, mixed, i16x8.eq(slope, zero))),
        ],
      );

      const isNoise = v128.andnot(i16x8.gtS(loop.constant(noise), motion), i16x8.eq(gap, zero));
      const toMean = shr(i16x8.sub(shl(sumOf(still, oldStill), 1), estimate), 1);
      const change = i16x8.sub(sum, sumOf(at('oldAbove'), at('oldBelow')));
      const pull = clamped(shr(i16x8.sub(expected, estimate), 3), i16x8.neg(gap), gap);
      const most = loop.constant(2 ** bits - 1);
      const counted = sumOf(motion, shl(i16x8.subSatU(motion, loop.constant(fast)), 2));
      const kept = clamped(estimate, i16x8.sub(expected, leeway), sumOf(expected, leeway));
      const rounded = shr(sumOf(expected, loop.constant(2)), 2);
      // Narrowing to bytes clamps by itself.
      const result = bits === 8 ? rounded : clamped(rounded, zero, most);

      return loop.along(width!, [
        [above.set(at('above')), below.set(at('below')), sum.set(sumOf(above, below))],
        [still.set(at('still')), oldStill.set(at('oldStill'))],
        drift.set(i16x8.sub(still, oldStill)),
        expected.set(sumOf(shl(still, 2), shr(drift, 1), change)),
        // With no motion there is no leeway, so the other estimate is not needed.
        when(v128.anyTrue(motion.tee(loop.load(motions!))), [
          gap.set(gapOf(above, below)),
          estimate.set(upright),
          followEdges,
          estimate.set(sumOf(estimate, v128.and(toMean, isNoise))),
          estimate.set(sumOf(estimate, v128.andnot(pull, i16x8.eq(motion, most)))),
          leeway.set(shl(i16x8.subSatU(counted, shr(gap, 3)), 2)),
          expected.set(kept),
        ]),
        loop.store(target!, result),
      ]);
    },
  );
}
