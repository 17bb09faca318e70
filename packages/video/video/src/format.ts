import { range } from '@ip/common';

/** Bit patterns, so a signed sample is in two's complement at its own width. */
export type Samples = Uint8Array | Uint16Array | Uint32Array;

/**
 * The samples of a video packet: an array for each symbol of the colour pattern, in the order sent.
 * Where a packet ends inside a pattern, the later planes are one sample shorter.
 */
export type Planes = readonly Samples[];

/** How samples lie on one stream. A colour pattern is `sequence` beats of `parallel` symbols. */
export interface StreamFormat {
  readonly bits: number;
  readonly parallel: number;
  readonly sequence: number;
  /** The pixels whose samples follow one another in a pattern. By default 1. Only files use it. */
  readonly pixels?: number;
  readonly signed?: boolean;
  /** The values that video samples keep to, where that is less than their type holds. */
  readonly guard?: { readonly min: number; readonly max: number };
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** What a control packet says of the video packets that follow. */
export interface Field extends Size {
  readonly interlace: number;
}

/** What applies before any control packet. By default it is progressive. */
export type FirstField = Size & Partial<Field>;

/** Common values of the interlace nibble. */
export const interlaceCodes = {
  progressive: 0b0011,
  f0First: [0b1001, 0b1101],
  f1First: [0b1100, 0b1000],
} as const;

export const isInterlaced = (interlace: number): boolean => (interlace & 0b1000) !== 0;

/** Whether a field holds the odd rows. */
export const isF1 = (interlace: number): boolean => (interlace & 0b1100) === 0b1100;

export const planeCount = ({ parallel, sequence }: StreamFormat): number => parallel * sequence;

/** The stream's samples as a picture holds them: a pattern for each pixel. */
export function pixelFormat(format: StreamFormat): StreamFormat {
  const { pixels = 1 } = format;
  if (pixels === 1) return format;
  return { ...format, pixels: 1, parallel: planeCount(format) / pixels, sequence: 1 };
}

/** Zeros, in the smallest kind of array that holds the bits. */
export function newSamples(bits: number, length: number): Samples {
  if (bits <= 8) return new Uint8Array(length);
  return bits <= 16 ? new Uint16Array(length) : new Uint32Array(length);
}

export function newPlanes(format: StreamFormat, patterns: number): Samples[] {
  return range(planeCount(format)).map(() => newSamples(format.bits, patterns));
}

/** The beats of a video packet, without its header. */
export function beatCount({ parallel }: StreamFormat, planes: Planes): number {
  return planes.reduce((sum, plane) => sum + plane.length, 0) / parallel;
}

/** The length of a plane in a video packet of so many beats. */
export function planeLength(format: StreamFormat, plane: number, beats: number): number {
  return Math.ceil(Math.max(beats - Math.floor(plane / format.parallel), 0) / format.sequence);
}

/** The first beats of a video packet, in the same memory. */
export function firstBeats(format: StreamFormat, planes: Planes, beats: number): Samples[] {
  return planes.map((plane, index) => plane.subarray(0, planeLength(format, index, beats)));
}

/** Exactly so many patterns: surplus is dropped, and what is missing counts as 0. */
export function fitPlanes(format: StreamFormat, planes: Planes, patterns: number): Samples[] {
  return planes.map((plane) => {
    if (plane.length >= patterns) return plane.subarray(0, patterns);
    const padded = newSamples(format.bits, patterns);
    padded.set(plane);
    return padded;
  });
}

/** The number that a sample's bits stand for. */
export function sampleValue({ bits, signed }: StreamFormat, sample: number): number {
  return signed === true ? (sample << (32 - bits)) >> (32 - bits) : sample;
}

/** Whether a size is neither zero nor above the largest. */
export function fitsWithin({ width, height }: Size, largest: Size): boolean {
  return width > 0 && height > 0 && width <= largest.width && height <= largest.height;
}
