// High quality. Estimates are in quarters of a sample's unit.
import { range } from '@ip/common';
import { mux, pipeline, type Bool, type Builder, type SInt, type UInt } from '@ip/hdl';
import { delayed } from '@ip/video';
import { motionLevels, placeNames, type Method, type Place } from '../method.js';
import { motionSteps } from './motion.js';
import { clamped, gapOf, keptBetween, pixelOf, type Pixel } from './numbers.js';
import { searchEdge, searchSteps } from './search.js';
import type { Late, Surround } from './surround.js';

const estimateSteps = 4;
const mixSteps = 9;
export const highQualitySteps = searchSteps + mixSteps + 1;

/** A type, not an interface, so that it counts as a pipeline's fields. */
type Estimates = Record<'upright' | 'expected', SInt> &
  Record<'pastSum' | 'gap', UInt> & { isStep: Bool };

/** What needs neither the search nor the motion. */
function estimatesOf(lane: Builder, inputs: Record<Place, UInt>, isChroma: boolean): Estimates {
  const { width } = inputs.above;
  return pipeline(lane, 'estimates', { inputs, latency: estimateSteps }, (m, p) => {
    const { sum, gap, drift } = m.named({
      sum: p.above.add(p.below),
      gap: gapOf(p.above, p.below),
      drift: p.still.sub(p.oldStill),
    });
    const around = p.oldStillAbove.add(p.oldStillBelow).sub(p.stillAbove.add(p.stillBelow));
    const curve = sum.sub(p.farAbove.add(p.farBelow));
    const sharpening = curve.add(drift.shl(1).add(around).shl(1)).shr(3);
    const change = sum.sub(p.oldAbove.add(p.oldBelow));
    const farGap = gapOf(p.farAbove, p.farBelow);
    return {
      upright: sum
        .shl(1)
        .toSigned()
        .add(clamped(sharpening, gap.neg(), gap.toSigned()))
        .resize(width + 3),
      expected: p.still
        .shl(2)
        .toSigned()
        .add(drift.shr(1).add(change))
        .resize(width + 4),
      pastSum: p.still.add(p.oldStill),
      gap,
      isStep: isChroma ? gap.le(farGap) : gap.lt(farGap),
    };
  });
}

type MixInputs = Estimates &
  Record<'above' | 'below' | 'upper' | 'lower' | 'counted', UInt> &
  Record<'isOnEdge' | 'isNoise' | 'isFull', Bool>;

/** The estimate from this field, kept as near to that from the past as the motion allows. */
function mix(m: Builder, p: MixInputs): { sample: UInt } {
  const { width } = p.above;
  const sloping = keptBetween(p.upper.add(p.lower), p.above, p.below).shl(1).toSigned();
  const onEdge = mux(p.isStep, sloping, sloping.add(p.upright).shr(1));
  const spatial = m.name('spatial', mux(p.isOnEdge, onEdge, p.upright));
  const averaged = spatial.add(p.pastSum.shl(1).toSigned()).shr(1);
  const calmed = m.name('calmed', mux(p.isNoise.and(p.gap.ne(0)), averaged, spatial));
  const reach = mux(p.isFull, 0, p.gap);
  const pull = clamped(p.expected.sub(calmed).shr(3), reach.neg(), reach.toSigned());
  const estimate = m.name('estimate', calmed.add(pull));

  const allowed = p.counted.sub(p.gap.shr(3));
  const leeway = m.name('leeway', mux(allowed.msb, 0, allowed));
  const [rounded, expected] = [estimate.add(2).shr(2), p.expected.add(2).shr(2)];
  const kept = clamped(rounded, expected.sub(leeway), expected.add(leeway));
  return { sample: mux(kept.msb, 0, kept.bits.truncate(kept.width - 1).saturate(width)) };
}

export function highQualityPixel(
  stages: Builder,
  method: Method,
  surround: Surround,
  motion: UInt,
): Late<Pixel> {
  const { noise, fast } = motionLevels(method.format.bits);
  const { at } = surround;
  const edge = searchEdge(stages.scope('search'), method, surround);
  const amount = delayed(stages, 'motion', motion, searchSteps - motionSteps - 2);
  const levels = pipeline(stages, 'levels', { inputs: { amount }, latency: 2 }, (_, p) => {
    const excess = mux(p.amount.gt(fast), p.amount.subWrap(fast), 0);
    return {
      counted: p.amount.add(excess.shl(2)),
      isNoise: p.amount.lt(noise),
      isFull: p.amount.all(),
    };
  });

  const samples = range(edge.upper.items.length).map((plane) => {
    const lane = stages.scope(`plane${plane}`);
    const around = placeNames.map((place) => [place, at(place)(0).at(plane)]);
    const early = estimatesOf(
      lane,
      Object.fromEntries(around) as Record<Place, UInt>,
      method.chroma422 && plane === 0,
    );
    const waited = Object.entries(early).map(([name, value]) => [
      name,
      delayed(lane, name, value, searchSteps - estimateSteps),
    ]);
    const inputs = {
      ...(Object.fromEntries(waited) as Estimates),
      ...levels,
      above: at('above')(searchSteps).at(plane),
      below: at('below')(searchSteps).at(plane),
      upper: edge.upper.at(plane),
      lower: edge.lower.at(plane),
      isOnEdge: edge.isFound[plane]!,
    };
    return pipeline(lane, 'mix', { inputs, latency: mixSteps }, mix).sample;
  });
  const steps = searchSteps + mixSteps;
  const pixel = mux(surround.isFixed(steps), surround.fixed(steps), pixelOf(samples));
  return { value: stages.delay('pixel', pixel), steps: highQualitySteps };
}
