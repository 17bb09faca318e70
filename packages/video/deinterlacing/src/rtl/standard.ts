import { concat, mux, pipeline, uint, type Builder, type UInt } from '@ip/hdl';
import { edgePlanes, overrideBits, type Method } from '../method.js';
import { motionSteps } from './motion.js';
import { gapOf, keptBetween, pixelOf, sumOf, type Pixel } from './numbers.js';
import type { Late, Override, Surround } from './surround.js';

/** Twice the mean along the best of three slopes, `motionSteps` later. */
function alongEdge(stages: Builder, method: Method, { at, tag }: Surround): Pixel {
  const centre = 1;
  const { isFirstColumn, isLastColumn } = tag(centre);
  const [up, down] = [at('above'), at('below')];
  const inputs = {
    above: up(centre),
    below: down(centre),
    aboveLeft: mux(isFirstColumn, up(centre), up(centre + 1)),
    belowLeft: mux(isFirstColumn, down(centre), down(centre + 1)),
    aboveRight: mux(isLastColumn, up(centre), up(centre - 1)),
    belowRight: mux(isLastColumn, down(centre), down(centre - 1)),
  };
  return pipeline(stages, 'edge', { inputs, latency: motionSteps - centre }, (m, p) => {
    const costOf = (a: Pixel, b: Pixel): UInt =>
      sumOf(
        edgePlanes(
          method,
          a.items.map((sample, plane) => gapOf(sample, b.at(plane))),
        ),
      );
    const { upright, left, right } = m.named({
      upright: costOf(p.above, p.below),
      left: costOf(p.aboveLeft, p.belowRight),
      right: costOf(p.aboveRight, p.belowLeft),
    });
    const penalty = edgePlanes(method, p.above.items).length << (method.format.bits - 3);
    const isRight = m.name('is_right', right.lt(left));
    const slopes = m.name('slopes', mux(isRight, right, left).add(penalty).lt(upright));

    const sums = p.above.items.map((above, plane) => {
      const below = p.below.at(plane);
      if (method.chroma422 && plane === 0) return above.add(below);
      const upper = mux(slopes, mux(isRight, p.aboveRight, p.aboveLeft).at(plane), above);
      const lower = mux(slopes, mux(isRight, p.belowLeft, p.belowRight).at(plane), below);
      return keptBetween(upper.add(lower), above, below);
    });
    return { sums: pixelOf(sums) };
  }).sums;
}

export const standardSteps = motionSteps + 3;

/** A fraction of so many bits, in which all ones stands for the whole. */
function weightOf(amount: UInt, bits: number): UInt {
  const isWhole = amount.all();
  return concat(isWhole, mux(isWhole, 0, amount)).shl(bits - amount.width);
}

/** Mixes the previous field with a mean along the edge. It takes a multiplier for each plane. */
export function standardPixel(
  stages: Builder,
  method: Method,
  surround: Surround,
  { motion, override }: { motion: UInt; override: Override | undefined },
): Late<Pixel> {
  const { bits } = method.format;
  const weightBits = override === undefined ? bits : Math.max(bits, overrideBits);
  const measured = weightOf(motion, weightBits);
  const weight =
    override === undefined
      ? measured
      : mux(override.isOn, weightOf(override.amount, weightBits), measured);

  const moving = alongEdge(stages, method, surround);
  const still = surround.fixed(motionSteps);
  const isFixed = surround.isFixed(motionSteps);
  const share = stages.delay('share', mux(isFixed, uint(weightBits + 1).zero, weight));
  const mixed = moving.items.map((sum, plane) => {
    const lane = stages.scope(`mix${plane}`);
    const rise = lane.delay('rise', sum.sub(still.at(plane).shl(1)));
    const product = lane.delay('product', rise.mul(share.toSigned()));
    const halves = product.shr(weightBits).bits.resize(bits + 1);
    const base = surround.fixed(motionSteps + 2).at(plane);
    return lane.delay('sample', concat(base, uint(1).of(1)).addWrap(halves).shr(1));
  });
  return { value: pixelOf(mixed), steps: standardSteps };
}
