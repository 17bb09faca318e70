import type { ModelOptions } from '@ip/core';
import { fitPlanes, frameModel, newSamples, PlanePool } from '@ip/video';
import type { Samples, VideoModel } from '@ip/video';
import { simdMedian } from './kernel.js';
import type { MedianConfig } from './params.js';

/** The filter as it is defined, by sorting each window. The SIMD kernel gives the same, faster. */
export function medianPlane(config: MedianConfig, plane: Samples): Samples {
  const { width, height, kernelSize, bitsPerSample } = config;
  const reach = kernelSize >> 1;
  const window = new Uint32Array(kernelSize ** 2);
  const sampleAt = (x: number, y: number): number =>
    x < 0 || x >= width || y < 0 || y >= height ? 0 : plane[y * width + x]!;

  return newSamples(bitsPerSample, width * height).map((_, at) => {
    const [left, top] = [(at % width) - reach, Math.floor(at / width) - reach];
    for (let cell = 0; cell < window.length; cell++) {
      window[cell] = sampleAt(left + (cell % kernelSize), top + Math.floor(cell / kernelSize));
    }
    return window.sort()[window.length >> 1]!;
  });
}

export function model(config: MedianConfig, options: ModelOptions): VideoModel {
  const { links, width, height } = config;
  const { format } = links.inputs[0]!;
  const median = simdMedian(config);
  const pool = new PlanePool(format, options);
  const frames = frameModel(links, {
    frame({ planes }) {
      const filtered = pool.take(width * height);
      const whole = fitPlanes(format, planes, width * height);
      whole.forEach((plane, index) => median(plane, filtered[index]!));
      return { planes: filtered };
    },
  });
  return pool.serving(frames);
}
