import type { Planes, Samples, Size } from '@ip/video';
import { placeNames, places, type Place } from '../method.js';

/** A field's rows around one of its own. Past an edge, the edge row is repeated. */
export function rowOf(field: Planes, { width, height }: Size, row: number): Samples[] {
  const start = Math.min(Math.max(row, 0), height - 1) * width;
  return field.map((plane) => plane.subarray(start, start + width));
}

/** The planes of each row around a missing one. */
export type Rows = Readonly<Record<Place, Planes>>;

/** Row `y` of the frame, which is missing, in the current field and the three before it. */
export interface Site {
  readonly fields: readonly Planes[];
  readonly size: Size;
  readonly y: number;
}

export function rowsAround({ fields, size, y }: Site): Rows {
  const entries = placeNames.map((name) => {
    const [age, down] = places[name];
    return [name, rowOf(fields[age]!, size, (y + down) >> 1)];
  });
  return Object.fromEntries(entries) as Rows;
}

/** The steps that fill one missing row. */
export interface RowSteps {
  /** Puts the row's motion in `motion`. With `stored`, it falls only part of the way from that. */
  measure(site: Site, motion: Samples, stored: Samples | undefined): void;
  /** `override` takes the place of the motion. */
  fill(site: Site, motion: Samples, target: Planes, override?: number): void;
  /** The sum of the absolute differences between two rows. */
  difference(row: Samples, other: Samples): number;
}
