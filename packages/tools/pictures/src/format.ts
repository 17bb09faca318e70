import { Refusal } from '@ip/common';

/** Row by row, with no padding. Samples of up to 8 bits are bytes. */
export type Plane = Uint8Array | Uint16Array;

/** Y, or R G B, or Y Cb Cr; then alpha, where 0 is transparent. */
export type Frame = readonly Plane[];

export type Frames = AsyncIterable<Frame> | Iterable<Frame>;

export interface Ratio {
  readonly numerator: number;
  readonly denominator: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface PictureFormat extends Size {
  /** In a sample: 16 at most. */
  readonly bits: number;
  readonly color: 'gray' | 'rgb' | 'ycbcr';
  /** Other than `444` only for `ycbcr`. */
  readonly sampling: '444' | '422' | '420';
  readonly hasAlpha: boolean;
  /** An interlaced frame holds both of its fields, woven. */
  readonly scan: 'progressive' | 'topFirst' | 'bottomFirst';
  readonly frameRate?: Ratio;
  readonly pixelAspect?: Ratio;
  /** Where a 4:2:0 chroma sample lies among its four luma samples. */
  readonly siting?: 'center' | 'left' | 'topLeft';
  readonly range?: 'limited' | 'full';
}

export interface Pictures {
  readonly format: PictureFormat;
  /** Read once. */
  readonly frames: AsyncIterable<Frame>;
}

export const largestSide = 32_768;
export const mostPixels = 8192 * 8192;

/** A progressive picture with every plane at full size, as PNG, PPM and PGM hold. */
export function stillFormat(
  { width, height }: Size,
  bits: number,
  color: PictureFormat['color'],
  hasAlpha = false,
): PictureFormat {
  return { width, height, bits, color, sampling: '444', hasAlpha, scan: 'progressive' };
}

/** The size of each plane of a frame. Subsampled sizes round up. */
export function planeSizes(format: PictureFormat): Size[] {
  const { width, height, color, sampling, hasAlpha } = format;
  const full = { width, height };
  const chroma = {
    width: sampling === '444' ? width : Math.ceil(width / 2),
    height: sampling === '420' ? Math.ceil(height / 2) : height,
  };
  return [full, ...(color === 'gray' ? [] : [chroma, chroma]), ...(hasAlpha ? [full] : [])];
}

/** A frame of zeros. */
export function newFrame(format: PictureFormat): Plane[] {
  const Samples = format.bits > 8 ? Uint16Array : Uint8Array;
  return planeSizes(format).map(({ width, height }) => new Samples(width * height));
}

export function refusalIn(name: string, reason: string): Refusal {
  return new Refusal(`${name === '-' ? 'standard input' : name}: ${reason}`);
}

export function checkSize(name: string, { width, height }: Size): void {
  if (width < 1 || height < 1) {
    throw refusalIn(name, `a picture of ${width} x ${height} has no pixels`);
  }
  if (Math.max(width, height) > largestSide || width * height > mostPixels) {
    const limit = `${largestSide} a side and ${mostPixels} pixels in all`;
    throw refusalIn(name, `a picture of ${width} x ${height} is past the limit of ${limit}`);
  }
}
