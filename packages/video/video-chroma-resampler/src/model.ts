// Every conversion passes through 4:2:2.
import { fitPlanes, fitsWithin, frameModel, newSamples } from '@ip/video';
import type { Planes, Samples, Size, VideoModel } from '@ip/video';
import { oddSide, pixelsInPattern, type ChromaResamplerConfig } from './params.js';

/** Cb on even columns and Cr on odd ones, then luma. */
type Planes422 = readonly [chroma: Samples, luma: Samples];

interface Job extends Size {
  readonly config: ChromaResamplerConfig;
  readonly newPlane: (length: number) => Samples;
}

/** Lanczos-2 at each quarter of a sample, times 128. */
const interpolator = [
  [0, 128, 0, 0],
  [-11, 111, 30, -2],
  [-8, 72, 72, -8],
  [-2, 30, 111, -11],
].flat();

const clamp = (value: number, max: number): number => Math.min(Math.max(value, 0), max);

function from444({ config, width, height, newPlane }: Job, planes: Planes): Planes422 {
  const chroma = newPlane(width * height);
  const [white, isFiltered] = [2 ** config.bitsPerSample - 1, config.algorithm === 'filtered'];
  for (const parity of [0, 1]) {
    const full = planes[parity]!;
    for (let row = 0; row < chroma.length; row += width) {
      for (let x = 0; x < width; x += 2) {
        const near = full[row + Math.max(x - 1, 0)]! + full[row + x + 1]!;
        const far = full[row + Math.max(x - 3, 0)]! + full[row + Math.min(x + 3, width - 1)]!;
        const sum = 16 * full[row + x]! + 9 * near - far;
        chroma[row + x + parity] = isFiltered ? clamp((sum + 16) >> 5, white) : full[row + x]!;
      }
    }
  }
  return [chroma, planes[2]!];
}

/** Quarters of a chroma sample by which a pixel looks away from a luma edge beside it. */
function edgeShift(luma: Samples, x: number, threshold: number): number {
  const here = luma[x]!;
  const behind = Math.abs(here - luma[Math.max(x - 1, 0)]!);
  const ahead = Math.abs(luma[Math.min(x + 1, luma.length - 1)]! - here);
  return Number(behind - ahead > threshold) - Number(ahead - behind > threshold);
}

function to444({ config, width, height, newPlane }: Job, [chroma, luma]: Planes422): Planes {
  const { bitsPerSample, lumaAdaptive } = config;
  const [cb, cr] = [newPlane(width * height), newPlane(width * height)];
  const [white, threshold] = [2 ** bitsPerSample - 1, 2 ** (bitsPerSample - 4)];
  const isFiltered = config.algorithm === 'filtered';
  for (let row = 0; row < chroma.length; row += width) {
    const lumaRow = luma.subarray(row, row + width);
    for (let x = 0; x < width; x++) {
      const quarters = 2 * x + (lumaAdaptive ? edgeShift(lumaRow, x, threshold) : 0);
      const [base, phase] = [quarters >> 2, quarters & 3];
      if (phase === 0 || !isFiltered) {
        cb[row + x] = chroma[row + 2 * base]!;
        cr[row + x] = chroma[row + 2 * base + 1]!;
        continue;
      }
      let [blue, red] = [64, 64];
      for (let tap = 0; tap < 4; tap++) {
        const at = row + clamp(2 * (base + tap - 1), width - 2);
        blue += interpolator[4 * phase + tap]! * chroma[at]!;
        red += interpolator[4 * phase + tap]! * chroma[at + 1]!;
      }
      cb[row + x] = clamp(blue >> 7, white);
      cr[row + x] = clamp(red >> 7, white);
    }
  }
  return [cb, cr, luma];
}

function from420({ width, height, newPlane }: Job, planes: Planes): Planes422 {
  const [even, shared, odd] = planes as [Samples, Samples, Samples];
  const [chroma, luma] = [newPlane(width * height), newPlane(width * height)];
  const pairs = width >> 1;
  for (let y = 0; y < height; y++) {
    for (let pair = 0; pair < pairs; pair++) {
      const at = y * pairs + pair;
      luma[2 * at] = even[at]!;
      luma[2 * at + 1] = odd[at]!;
      chroma[2 * at] = shared[(y & ~1) * pairs + pair]!;
      chroma[2 * at + 1] = shared[(y | 1) * pairs + pair]!;
    }
  }
  return [chroma, luma];
}

function to420({ width, height, newPlane }: Job, [chroma, luma]: Planes422): Planes {
  const pairs = width >> 1;
  const length = pairs * height;
  const [even, shared, odd] = [newPlane(length), newPlane(length), newPlane(length)];
  for (let y = 0; y < height; y++) {
    for (let pair = 0; pair < pairs; pair++) {
      const at = y * pairs + pair;
      even[at] = luma[2 * at]!;
      odd[at] = luma[2 * at + 1]!;
      shared[at] = chroma[(y & ~1) * width + 2 * pair + (y & 1)]!;
    }
  }
  return [even, shared, odd];
}

const unchanged = (_: Job, planes: Planes): Planes422 => planes as Planes422;
const readers = { 444: from444, 422: unchanged, 420: from420 };
const writers = { 444: to444, 422: unchanged, 420: to420 };

export function model(config: ChromaResamplerConfig): VideoModel {
  const { links, inputFormat, outputFormat, bitsPerSample, pairsRows } = config;
  return frameModel(links, {
    size: config,
    frame({ planes, field }) {
      if (!fitsWithin(field, config) || oddSide(field, pairsRows) !== undefined) return undefined;
      const newPlane = (length: number): Samples => newSamples(bitsPerSample, length);
      const job = { ...field, config, newPlane };
      const patterns = (field.width * field.height) / pixelsInPattern(inputFormat);
      const whole = fitPlanes(links.inputs[0]!.format, planes, patterns);
      return { planes: writers[outputFormat](job, readers[inputFormat](job, whole)) };
    },
  });
}
