/** @module @ip/video-chroma-resampler */
import type { Timing } from '@ip/core';
import { defineVideoCore, packetStimulus, type BenchOptions } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { beatsIn, cadenceOf, latencyOf, measuredPixel } from './cadence.js';
import { model } from './model.js';
import { derive, params, randomParams, type ChromaResamplerConfig } from './params.js';
import { pictures } from './pictures.js';
import { rtl, totalLag } from './rtl/index.js';

export type { ChromaResamplerConfig, ChromaResamplerParams } from './params.js';

function timing(config: ChromaResamplerConfig): Timing {
  const cadence = cadenceOf(config);
  const { input, stepsInSlot } = cadence;
  return {
    latency: latencyOf(cadence, totalLag(config)),
    throughput: { beats: input.beats, clocks: input.pixels * stepsInSlot },
  };
}

function bench(config: ChromaResamplerConfig): BenchOptions {
  const { input, output } = cadenceOf(config);
  // A first row of 4:2:0 only fills the line, as fast as it comes.
  const pixel = measuredPixel + (config.inputFormat === '420' ? config.width : 0);
  return {
    quietClocks: timing(config).latency + 16,
    marksFrom: { input: beatsIn(pixel, input), output: beatsIn(pixel, output) },
  };
}

/** Rows of one and two pairs meet both edges at once. The odd sizes are dropped, or may be. */
const otherSizes = [
  [10, 4],
  [2, 4],
  [4, 2],
  [5, 2],
  [6, 3],
  [12, 2],
].map(([width, height]) => ({ width: width!, height: height! }));

export const videoChromaResampler = defineVideoCore({
  id: 'video-chroma-resampler',
  summary: 'Video chroma resampler: converts between 4:4:4, 4:2:2 and 4:2:0',
  version: manifest.version,
  params,
  presets: {
    'xga-420-to-444': { width: 1024, height: 768, inputFormat: '420', lumaAdaptive: true },
    'qcif-444-to-422': {
      width: 176,
      height: 144,
      planeLayout: 'sequential',
      inputFormat: '444',
      outputFormat: '422',
    },
  },
  derive,
  timing,
  resources: () => ({ multipliers: 0 }),
  model,
  rtl,
  stimulus: (config, context) =>
    packetStimulus(context, {
      size: { width: config.pairsRows ? config.width : 32, height: 2 },
      otherSizes,
      largest: { size: config },
      pixelsPerPattern: cadenceOf(config).input.pixels,
    }),
  bench,
  randomParams,
  pictures,
});
