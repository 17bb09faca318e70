import type { Samples } from '@ip/video';
import type { Method } from '../method.js';
import { rowsAround, type Rows, type RowSteps } from './rows.js';

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** Twice the mean along a slope, kept between the samples above and below. */
export function alongSlope(above: Samples, below: Samples, x: number, slope: number): number {
  const last = above.length - 1;
  const sum = above[clamp(x + slope, 0, last)]! + below[clamp(x - slope, 0, last)]!;
  return clamp(sum, 2 * Math.min(above[x]!, below[x]!), 2 * Math.max(above[x]!, below[x]!));
}

export function difference(row: Samples, other: Samples): number {
  let sum = 0;
  for (let x = 0; x < row.length; x++) sum += Math.abs(row[x]! - other[x]!);
  return sum;
}

function changesOf(rows: Rows, plane: number, changes: Int32Array): void {
  const [above, below, still] = [rows.above[plane]!, rows.below[plane]!, rows.still[plane]!];
  const [oldAbove, oldBelow] = [rows.oldAbove[plane]!, rows.oldBelow[plane]!];
  const oldStill = rows.oldStill[plane]!;
  const width = above.length;
  for (let x = 0; x < width; x++) {
    changes[x + 1] =
      Math.abs(above[x]! - oldAbove[x]!) +
      Math.abs(below[x]! - oldBelow[x]!) +
      Math.abs(still[x]! - oldStill[x]!);
  }
  changes[0] = changes[1]!;
  changes[width + 1] = changes[width]!;
}

export function motionMeasure(method: Method): RowSteps['measure'] {
  const isFine = method.algorithm === 'highQuality';
  const [centreWeight, shift] = isFine ? [2, method.motionShift + 2] : [1, method.motionShift];
  const most = 2 ** method.format.bits - 1;
  const changes = new Int32Array(method.width + 2);

  return (site, motion, stored) => {
    const rows = rowsAround(site);
    motion.fill(0);
    for (let plane = 0; plane < rows.above.length; plane++) {
      changesOf(rows, plane, changes);
      for (let x = 0; x < motion.length; x++) {
        const sum = changes[x]! + centreWeight * changes[x + 1]! + changes[x + 2]!;
        motion[x] = clamp(sum >> shift, motion[x]!, most);
      }
    }
    if (stored === undefined) return;
    for (let x = 0; x < motion.length; x++) {
      motion[x]! += Math.max(stored[x]! - motion[x]!, 0) >> (isFine ? 2 : 1);
    }
  };
}
