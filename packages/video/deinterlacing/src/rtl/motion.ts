import { bool, mux, pipeline, reduceTree, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Method } from '../method.js';
import { gapOf, larger, pixelOf, sumOf } from './numbers.js';
import { historyOf, type History } from './steps.js';
import type { Surround } from './surround.js';

export const motionSteps = 6;

export interface MotionOptions {
  /** Without the older fields, all is moving. */
  readonly hasHistory: Bool;
  readonly stored: History<UInt> | undefined;
  /** The stored motion stays as it is. */
  readonly isRepeat?: Bool;
}

/** A pixel's motion, `motionSteps` later. */
export function motionOf(
  stages: Builder,
  method: Method,
  { at, tag }: Surround,
  { hasHistory, stored, isRepeat = bool.of(false) }: MotionOptions,
): UInt {
  const { bits } = method.format;
  const isFine = method.algorithm === 'highQuality';
  const pixels = {
    above: at('above')(0),
    oldAbove: at('oldAbove')(0),
    below: at('below')(0),
    oldBelow: at('oldBelow')(0),
    still: at('still')(0),
    oldStill: at('oldStill')(0),
  };
  const { changes } = pipeline(stages, 'changes', { inputs: pixels, latency: 2 }, (_, p) => {
    const sums = p.above.items.map((above, plane) =>
      sumOf([
        gapOf(above, p.oldAbove.at(plane)),
        gapOf(p.below.at(plane), p.oldBelow.at(plane)),
        gapOf(p.still.at(plane), p.oldStill.at(plane)),
      ]),
    );
    return { changes: pixelOf(sums) };
  });

  const change = historyOf(stages, 'change', changes);
  const inputs = {
    left: mux(tag(3).isFirstColumn, change(1), change(2)),
    centre: change(1),
    right: mux(tag(3).isLastColumn, change(1), change(0)),
    old: stored?.(3) ?? uint(bits).zero,
  };
  const found = pipeline(stages, 'motion', { inputs, latency: 2 }, (_, p) => {
    const motions = p.centre.items.map((centre, plane) =>
      sumOf([p.left.at(plane), p.right.at(plane), centre.shl(Number(isFine))])
        .shr(method.motionShift + (isFine ? 2 : 0))
        .saturate(bits),
    );
    return { measured: reduceTree(motions, larger), old: p.old };
  });

  const { measured, old } = found;
  const drop = old.sub(measured);
  const kept = mux(drop.msb, 0, drop.bits.truncate(bits)).shr(isFine ? 2 : 1);
  const fallen = measured.addWrap(kept.extend(bits));
  const bled = stored === undefined ? measured : mux(isRepeat, old, fallen);
  return stages.delay('motion', mux(hasHistory, bled, 2 ** bits - 1));
}
