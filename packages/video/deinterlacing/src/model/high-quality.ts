// The plain model of high quality. Estimates are in quarters of a sample's unit.
import type { Planes, Samples } from '@ip/video';
import {
  edgePlanes,
  edgeSearch,
  evenSlope,
  motionLevels,
  placeNames,
  type Method,
  type Place,
} from '../method.js';
import { alongSlope, clamp, difference, motionMeasure } from './motion.js';
import { rowsAround, type RowSteps } from './rows.js';

/** The slope of the edge through a pixel, or 0 where none is clearly the best. */
function slopeAt(aboves: Planes, belows: Planes, x: number, bits: number): number {
  const { mostCost, reach, costOfColumn, margin } = edgeSearch;
  const coarse = (sample: number): number => (sample << edgeSearch.bits) >> bits;
  const costOf = (slope: number): number => {
    let cost = costOfColumn * Math.abs(slope);
    for (let at = x - 1; at <= x + 1; at++) {
      let worst = 0;
      for (let plane = 0; plane < aboves.length; plane++) {
        const gap = coarse(aboves[plane]![at + slope]!) - coarse(belows[plane]![at - slope]!);
        worst = Math.max(worst, Math.abs(gap));
      }
      cost += worst;
    }
    return Math.min(cost, mostCost);
  };

  const room = Math.min(x - 1, aboves[0]!.length - 2 - x, reach);
  if (room < 1) return 0;
  const upright = costOf(0);
  if (upright <= margin) return 0;
  const bestOn = (side: number): { slope: number; cost: number } => {
    let best = { slope: 0, cost: mostCost as number };
    for (let columns = 1; columns <= room; columns++) {
      const cost = costOf(side * columns);
      if (cost < best.cost) best = { slope: side * columns, cost };
    }
    return best;
  };
  // A thin line or a texture matches on both sides, and an edge on one.
  const [left, right] = [bestOn(-1), bestOn(1)];
  if (2 * left.cost + margin < Math.min(upright, right.cost)) return left.slope;
  return 2 * right.cost + margin < Math.min(upright, left.cost) ? right.slope : 0;
}

type PlaneRows = Readonly<Record<Place, Samples>>;

/** The mean of above and below, sharpened by the rows beyond and by new detail in the past. */
function upright(rows: PlaneRows, x: number): number {
  const [above, below] = [rows.above[x]!, rows.below[x]!];
  const detail = 2 * rows.still[x]! - rows.stillAbove[x]! - rows.stillBelow[x]!;
  const oldDetail = 2 * rows.oldStill[x]! - rows.oldStillAbove[x]! - rows.oldStillBelow[x]!;
  const curve = above + below - rows.farAbove[x]! - rows.farBelow[x]!;
  const gap = Math.abs(above - below);
  return 2 * (above + below) + clamp((curve + 2 * (detail - oldDetail)) >> 3, -gap, gap);
}

/** Only a step that goes on past the rows above and below takes its slope in full. */
function spatial(rows: PlaneRows, x: number, found: number, isChroma: boolean): number {
  const slope = isChroma ? evenSlope(found) : found;
  if (slope === 0) return upright(rows, x);
  const sloping = 2 * alongSlope(rows.above, rows.below, x, slope);
  const farGap = Math.abs(rows.farAbove[x]! - rows.farBelow[x]!);
  const isStep = farGap + Number(isChroma) > Math.abs(rows.above[x]! - rows.below[x]!);
  return isStep ? sloping : (sloping + upright(rows, x)) >> 1;
}

/** The previous field's sample, carried on by how the picture has been changing. */
function temporal(rows: PlaneRows, x: number): number {
  const change = rows.above[x]! + rows.below[x]! - rows.oldAbove[x]! - rows.oldBelow[x]!;
  return 4 * rows.still[x]! + ((rows.still[x]! - rows.oldStill[x]!) >> 1) + change;
}

export function highQualityRows(method: Method): RowSteps {
  const { bits } = method.format;
  const { noise, fast } = motionLevels(bits);
  const most = 2 ** bits - 1;
  const slopes = new Int8Array(method.width);

  const sampleAt = (rows: PlaneRows, x: number, motion: number, isChroma: boolean): number => {
    const gap = Math.abs(rows.above[x]! - rows.below[x]!);
    let estimate = spatial(rows, x, slopes[x]!, isChroma);
    if (motion < noise && gap > 0) {
      estimate = (estimate + 2 * (rows.still[x]! + rows.oldStill[x]!)) >> 1;
    }
    const expected = temporal(rows, x);
    if (motion < most) estimate += clamp((expected - estimate) >> 3, -gap, gap);
    const leeway = 4 * Math.max(motion + 4 * Math.max(motion - fast, 0) - (gap >> 3), 0);
    return clamp((clamp(estimate, expected - leeway, expected + leeway) + 2) >> 2, 0, most);
  };

  return {
    measure: motionMeasure(method),
    difference,
    fill(site, motion, target) {
      const rows = rowsAround(site);
      const [aboves, belows] = [edgePlanes(method, rows.above), edgePlanes(method, rows.below)];
      for (let x = 0; x < motion.length; x++) slopes[x] = slopeAt(aboves, belows, x, bits);
      target.forEach((row, plane) => {
        const entries = placeNames.map((name) => [name, rows[name][plane]!]);
        const planeRows = Object.fromEntries(entries) as PlaneRows;
        const isChroma = method.chroma422 && plane === 0;
        for (let x = 0; x < row.length; x++) {
          row[x] = sampleAt(planeRows, x, motion[x]!, isChroma);
        }
      });
    },
  };
}
