/**
 * A video mode, in pixels and lines. A line is blanking, then picture. A frame is the F0 picture,
 * the F0 blanking, the F1 picture and the plain vertical blanking; a progressive one has only the
 * first and the last. The members from `activePictureLine` on are line numbers.
 */
export interface VideoTiming {
  readonly interlaced: boolean;
  readonly width: number;
  /** Of the frame, or of F0. */
  readonly height: number;
  readonly heightF1: number;
  readonly hFrontPorch: number;
  readonly hSync: number;
  readonly hBlanking: number;
  readonly vFrontPorch: number;
  readonly vSync: number;
  readonly vBlanking: number;
  readonly f0VFrontPorch: number;
  readonly f0VSync: number;
  readonly f0VBlanking: number;
  /** Lines count from 0 if this is 0, and else from 1. */
  readonly activePictureLine: number;
  readonly f0VRising: number;
  readonly fieldRising: number;
  readonly fieldFalling: number;
  readonly ancillaryLine: number;
  readonly f0AncillaryLine: number;
}

type Geometry = Pick<
  VideoTiming,
  'interlaced' | 'height' | 'heightF1' | 'vBlanking' | 'f0VBlanking' | 'activePictureLine'
>;

export const totalSamples = ({ width, hBlanking }: VideoTiming): number => width + hBlanking;

/** A line's index counts from the first line of the F0 picture. This is the F1 picture's. */
export const f1Index = (timing: Geometry): number => timing.height + timing.f0VBlanking;

/** The index at which the plain vertical blanking begins. */
export function blankingIndex(timing: Geometry): number {
  return timing.interlaced ? f1Index(timing) + timing.heightF1 : timing.height;
}

export const totalLines = (timing: Geometry): number => blankingIndex(timing) + timing.vBlanking;

export function lineNumber(timing: Geometry, index: number): number {
  const first = Math.min(timing.activePictureLine, 1);
  return ((timing.activePictureLine - first + index) % totalLines(timing)) + first;
}

export function lineIndex(timing: Geometry, number: number): number {
  const total = totalLines(timing);
  return (number - timing.activePictureLine + total) % total;
}

/** What one line of a raster is. */
export interface LineShape {
  readonly number: number;
  readonly f: boolean;
  readonly v: boolean;
  /** The vertical sync from this line's horizontal sync on. */
  readonly vSync: boolean;
  /** Whether the line belongs to the F1 picture or to the blanking after it. */
  readonly isOfF1: boolean;
  /** Its row in its field's picture. A line of blanking has none. */
  readonly row: number | undefined;
  readonly takesAncillary: boolean;
}

export function lineShape(timing: VideoTiming, index: number): LineShape {
  const { interlaced } = timing;
  const isOfF1 = interlaced && index >= f1Index(timing);
  const isOfF0 = interlaced && !isOfF1;
  const start = isOfF1 ? f1Index(timing) : 0;
  const end = isOfF0 ? timing.height : blankingIndex(timing);
  const [porch, sync, ancillaryLine] = isOfF0
    ? [timing.f0VFrontPorch, timing.f0VSync, timing.f0AncillaryLine]
    : [timing.vFrontPorch, timing.vSync, timing.ancillaryLine];
  const indexOf = (number: number): number => lineIndex(timing, number);
  const falling = indexOf(timing.fieldFalling) || totalLines(timing);
  return {
    number: lineNumber(timing, index),
    f: interlaced && index >= indexOf(timing.fieldRising) && index < falling,
    v: index >= (isOfF0 ? indexOf(timing.f0VRising) : end),
    vSync: index >= end + porch && index < end + porch + sync,
    isOfF1,
    row: index < end ? index - start : undefined,
    takesAncillary: indexOf(ancillaryLine) >= end && index >= indexOf(ancillaryLine),
  };
}
