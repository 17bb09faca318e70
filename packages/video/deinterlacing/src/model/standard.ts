import { edgePlanes, overrideBits, type Method } from '../method.js';
import { alongSlope, difference, motionMeasure } from './motion.js';
import { rowsAround, type Rows, type RowSteps } from './rows.js';

/** Sets each column's slope to 0, -1 or 1, whichever costs least; the first wins a tie. */
function slopeFinder(method: Method): (rows: Rows) => Int8Array {
  const slopes = new Int8Array(method.width);
  const [upright, left, right] = [0, 0, 0].map(() => new Int32Array(method.width)) as [
    Int32Array,
    Int32Array,
    Int32Array,
  ];
  return (rows) => {
    const [aboves, belows] = [edgePlanes(method, rows.above), edgePlanes(method, rows.below)];
    const width = aboves[0]!.length;
    const penalty = aboves.length << (method.format.bits - 3);
    upright.fill(0);
    left.fill(penalty);
    right.fill(penalty);
    aboves.forEach((above, plane) => {
      const below = belows[plane]!;
      for (let x = 0; x < width; x++) {
        const before = Math.max(x - 1, 0);
        const after = Math.min(x + 1, width - 1);
        upright[x]! += Math.abs(above[x]! - below[x]!);
        left[x]! += Math.abs(above[before]! - below[after]!);
        right[x]! += Math.abs(above[after]! - below[before]!);
      }
    });
    for (let x = 0; x < width; x++) {
      if (right[x]! < Math.min(upright[x]!, left[x]!)) slopes[x] = 1;
      else slopes[x] = left[x]! < upright[x]! ? -1 : 0;
    }
    return slopes;
  };
}

/** Mixes the previous field with a mean along the edge, in proportion to motion. */
export function standardRows(method: Method): RowSteps {
  const findSlopes = slopeFinder(method);
  return {
    measure: motionMeasure(method),
    difference,
    fill(site, motion, target, override) {
      const rows = rowsAround(site);
      const slopes = findSlopes(rows);
      const whole = 2 ** (override === undefined ? method.format.bits : overrideBits);
      const scale = 1 / (2 * whole);
      target.forEach((row, plane) => {
        const [above, below, still] = [rows.above[plane]!, rows.below[plane]!, rows.still[plane]!];
        const isUpright = method.chroma422 && plane === 0;
        for (let x = 0; x < row.length; x++) {
          const amount = override ?? motion[x]!;
          const weight = amount === whole - 1 ? whole : amount;
          const slope = isUpright ? 0 : slopes[x]!;
          const moving = slope === 0 ? above[x]! + below[x]! : alongSlope(above, below, x, slope);
          row[x] = Math.floor((weight * moving + 2 * (whole - weight) * still[x]! + whole) * scale);
        }
      });
    },
  };
}
