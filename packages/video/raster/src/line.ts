// Clocked video as data: what is on the pins, clock by clock.
import { range } from '@ip/common';
import { newSamples, type Planes, type Samples } from '@ip/video';
import type { LineShape, VideoTiming } from './timing.js';

/** The bits of `Line.pins`. */
export const pin = {
  datavalid: 1 << 0,
  hSync: 1 << 1,
  vSync: 1 << 2,
  f: 1 << 3,
  h: 1 << 4,
  v: 1 << 5,
  trs: 1 << 6,
  sof: 1 << 7,
  sofLocked: 1 << 8,
  /** `refclk_div` or `vcoclk_div`. */
  divided: 1 << 9,
  /** `vid_mode_change`, a clock later. */
  modeChanged: 1 << 10,
} as const;

/** Some clocks of video. The output core gives whole lines; the input core takes any length. */
export interface Line {
  readonly kind: 'line';
  /** For each symbol of `vid_data`, from the lowest, its value on each clock. */
  readonly lanes: readonly Samples[];
  readonly pins: Uint16Array;
  /** `vid_ln`. */
  readonly number?: number;
  /** `vid_std`. */
  readonly standard?: number;
  /** `vid_locked` is low. */
  readonly isLost?: boolean;
  /** `vid_hd_sdn` is low. */
  readonly isSequential?: boolean;
}

/** How samples lie on `vid_data`. */
export interface Wiring {
  readonly bits: number;
  readonly planes: number;
  /** Symbols in `vid_data`. */
  readonly lanes: number;
  /** A pixel takes a clock for each plane, on the lowest symbol. */
  readonly isSequential: boolean;
  readonly isEmbedded: boolean;
}

export const clocksPerSample = (wiring: Wiring): number =>
  wiring.isSequential ? wiring.planes : 1;

/** Y is last in Y, C Y and Cb Cr Y, and alpha follows it. */
export const lumaPlane = (planes: number): number => Math.min(planes - 1, 2);

/** The symbol on which sync codes are looked for, and ancillary packets travel. */
export const lumaLane = (wiring: Wiring): number =>
  wiring.isSequential ? 0 : lumaPlane(wiring.planes);

export const codeLength = 4;

/** The last word of a sync code, in 8 bits. */
export function xyz(f: boolean, v: boolean, h: boolean): number {
  const bits = [true, f, v, h, v !== h, f !== h, f !== v, (f !== v) !== h];
  return bits.reduce((word, bit) => 2 * word + Number(bit), 0);
}

export function blankLevel({ bits, planes, isEmbedded }: Wiring, plane: number): number {
  if (!isEmbedded) return 0;
  return (plane === lumaPlane(planes) ? 0x10 : 0x80) << (bits - 8);
}

export function newLine(wiring: Wiring, clocks: number): Line {
  const lanes = range(wiring.lanes).map(() => newSamples(wiring.bits, clocks));
  return { kind: 'line', lanes, pins: new Uint16Array(clocks) };
}

function drawEmbedded(wiring: Wiring, line: Line, { f, v }: LineShape, blanking: number): void {
  const { bits, planes, isSequential } = wiring;
  const levels = range(planes).map((plane) => blankLevel(wiring, plane));
  const code = (h: boolean): number[] => [2 ** bits - 1, 0, 0, xyz(f, v, h) << (bits - 8)];
  line.lanes.slice(0, isSequential ? 1 : planes).forEach((lane, index) => {
    if (!isSequential) lane.fill(levels[index]!);
    else for (let at = 0; at < lane.length; at++) lane[at] = levels[at % planes]!;
    lane.set(code(true), 0);
    lane.set(code(false), blanking - codeLength);
  });
  line.pins.fill(pin.datavalid);
  line.pins[0] = line.pins[blanking - codeLength] = pin.datavalid | pin.trs;
}

export interface DrawOptions {
  /** The vertical sync as the line before left it. */
  readonly wasVSync: boolean;
  /** Its length, where that is not the mode's. */
  readonly clocks?: number;
}

/** A line with its syncs, and blanking in place of its picture. */
export function blankLine(
  wiring: Wiring,
  timing: VideoTiming,
  shape: LineShape,
  { wasVSync, clocks }: DrawOptions,
): Line {
  const step = clocksPerSample(wiring);
  const blanking = timing.hBlanking * step;
  const line = newLine(wiring, clocks ?? blanking + timing.width * step);
  if (wiring.isEmbedded) {
    drawEmbedded(wiring, line, shape, blanking);
    return { ...line, number: shape.number };
  }
  const level = (shape.f ? pin.f : 0) | (shape.v ? pin.v : 0);
  const later = level | (shape.vSync ? pin.vSync : 0);
  const syncStart = timing.hFrontPorch * step;
  line.pins
    .fill(level | pin.h | (wasVSync ? pin.vSync : 0), 0, syncStart)
    .fill(later | pin.h, syncStart, blanking)
    .fill(later | pin.h | pin.hSync, syncStart, syncStart + timing.hSync * step)
    .fill(later | (shape.row === undefined ? 0 : pin.datavalid), blanking);
  return line;
}

/** Copies so many clocks of a picture, from its clock `from`, to a line's clock `to`. */
export function drawSamples(
  wiring: Wiring,
  line: Line,
  planes: Planes,
  { from, to, clocks }: { from: number; to: number; clocks: number },
): void {
  if (!wiring.isSequential) {
    planes.forEach((plane, lane) => line.lanes[lane]!.set(plane.subarray(from, from + clocks), to));
    return;
  }
  const [lane, count] = [line.lanes[0]!, planes.length];
  for (let at = from; at < from + clocks; at++) {
    lane[to + at - from] = planes[at % count]![Math.floor(at / count)]!;
  }
}
