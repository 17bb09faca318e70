import type { ModelOptions } from '@ip/core';
import { fitPlanes, frameModel, outputSampler, outputValue, PlanePool } from '@ip/video';
import { sampleValue, type Samples, type VideoModel } from '@ip/video';
import { fitsKernel, simdFilter, type PlaneFilter } from './kernel.js';
import { registerName, sumRange, type VideoFirConfig } from './params.js';

/** A coefficient is split here, so that both partial sums are exact in doubles. */
const splitBits = 18;

/** The exact sums of one row, for coefficients that keep them below 2^53. */
function rowSums(
  { width, height, kernelSize }: VideoFirConfig,
  values: Int32Array,
  kernel: readonly number[],
  y: number,
): Float64Array {
  const reach = kernelSize >> 1;
  const sums = new Float64Array(width);
  kernel.forEach((coefficient, cell) => {
    const row = y + Math.floor(cell / kernelSize) - reach;
    const across = (cell % kernelSize) - reach;
    if (row < 0 || row >= height || coefficient === 0) return;
    const [start, end] = [row * width + across, Math.min(width, width - across)];
    for (let x = Math.max(-across, 0); x < end; x++) sums[x]! += coefficient * values[start + x]!;
  });
  return sums;
}

function largestSum(config: VideoFirConfig, kernel: readonly number[]): number {
  const choices = kernel.map((raw) => [BigInt(raw)]);
  const { min, max } = sumRange(choices, config.input);
  return Math.max(-Number(min), Number(max));
}

/** Filters one plane in plain arithmetic, at any width of sample and coefficient. */
export function filterPlane(
  config: VideoFirConfig,
  plane: Samples,
  kernel: readonly number[],
  filtered: Samples,
): void {
  const { width, height, steps, links } = config;
  const values = new Int32Array(plane).map((bits) => sampleValue(links.inputs[0]!.format, bits));
  const fitsDoubles = largestSum(config, kernel) < 2 ** 52;
  const high = kernel.map((raw) => Math.floor(raw / 2 ** splitBits));
  const low = kernel.map((raw, cell) => raw - high[cell]! * 2 ** splitBits);
  const [sample, mask] = [outputSampler(steps), 2 ** steps.output.bits - 1];

  for (let y = 0; y < height; y++) {
    const sums = rowSums(config, values, fitsDoubles ? kernel : low, y);
    if (fitsDoubles) {
      for (let x = 0; x < width; x++) filtered[y * width + x] = sample(sums[x]!);
      continue;
    }
    rowSums(config, values, high, y).forEach((upper, x) => {
      const sum = (BigInt(upper) << BigInt(splitBits)) + BigInt(sums[x]!);
      filtered[y * width + x] = outputValue(steps, sum) & mask;
    });
  }
}

export function model(config: VideoFirConfig, options: ModelOptions): VideoModel {
  const { links, width, height, sourceCells, quantized } = config;
  let fast: PlaneFilter | undefined;
  const pool = new PlanePool(links.outputs[0]!.format, options);
  const frames = frameModel(links, {
    frame({ planes, registers: [registers] }) {
      const kernel = sourceCells.map(
        (cell) => registers?.value(registerName(cell)) ?? quantized[cell]!,
      );
      const filter = fitsKernel(config, kernel, largestSum(config, kernel))
        ? (fast ??= simdFilter(config))
        : filterPlane.bind(undefined, config);
      const whole = fitPlanes(links.inputs[0]!.format, planes, width * height);
      const filtered = pool.take(width * height);
      whole.forEach((plane, index) => filter(plane, kernel, filtered[index]!));
      return { planes: filtered };
    },
  });
  return pool.serving(frames);
}
