import type { StreamFormat } from '@ip/video';

export type Algorithm =
  'bobDuplicate' | 'bobInterpolate' | 'weave' | 'motionAdaptive' | 'highQuality';

/** All that the arithmetic depends on. */
export interface Method {
  readonly algorithm: Algorithm;
  readonly format: StreamFormat;
  /** Of the widest field. */
  readonly width: number;
  /** The planes are chroma and luma, and edges are looked for in luma alone. */
  readonly chroma422: boolean;
  readonly motionShift: number;
  readonly motionBleed: boolean;
}

export function usesMotion(algorithm: Algorithm): boolean {
  return algorithm === 'motionAdaptive' || algorithm === 'highQuality';
}

/** The fields that make a frame, the current one included. */
export function fieldsUsed(algorithm: Algorithm): number {
  if (usesMotion(algorithm)) return 4;
  return algorithm === 'weave' ? 2 : 1;
}

/** Those of a pixel's planes in which edges are looked for. */
export function edgePlanes<T>({ chroma422 }: Method, planes: readonly T[]): readonly T[] {
  return chroma422 ? planes.slice(1) : planes;
}

export const overrideBits = 16;

/** The high-quality search for an edge. Its costs are of samples brought to 8 bits. */
export const edgeSearch = {
  bits: 8,
  mostCost: 255,
  /** Columns to each side. */
  reach: 7,
  costOfColumn: 2,
  /** A slope wins if twice its cost, and this, is below the vertical's and the other side's. */
  margin: 8,
} as const;

/** The slope that 4:2:2 chroma takes in high quality, on which Cb meets only Cb. */
export const evenSlope = (slope: number): number => slope - (slope % 2);

/** High quality: below `noise`, motion is taken for noise; above `fast`, it counts five times. */
export function motionLevels(bits: number): { noise: number; fast: number } {
  return { noise: (8 << bits) >> 8, fast: (32 << bits) >> 8 };
}

/** Where the rows around a missing one lie: the age of the field, and rows of the frame downward. */
export const places = {
  farAbove: [0, -3],
  above: [0, -1],
  below: [0, 1],
  farBelow: [0, 3],
  stillAbove: [1, -2],
  still: [1, 0],
  stillBelow: [1, 2],
  oldAbove: [2, -1],
  oldBelow: [2, 1],
  oldStillAbove: [3, -2],
  oldStill: [3, 0],
  oldStillBelow: [3, 2],
} as const;

export type Place = keyof typeof places;
export const placeNames = Object.keys(places) as Place[];
