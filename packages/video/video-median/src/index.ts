/** @module @ip/video-median */
import { defineVideoCore, frameLatency, packetStimulus, windowLatency } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams, type MedianConfig } from './params.js';
import { rtl, shapeOf } from './rtl.js';

export { medianPlane } from './model.js';
export type { MedianConfig, MedianParams } from './params.js';

const latencyOf = (config: MedianConfig): number => frameLatency + windowLatency(shapeOf(config));

export const videoMedian = defineVideoCore({
  id: 'video-median',
  summary: 'Video median filter: removes specks and keeps edges, with a window of up to 7 x 7',
  version: manifest.version,
  params,
  presets: {
    'qcif-grey-5x5': { width: 176, height: 144, planes: 1, kernelSize: 5 },
  },
  derive,
  timing: (config) => ({ latency: latencyOf(config), throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  model,
  rtl,
  stimulus: (config, context) => packetStimulus(context, { size: config }),
  bench: (config) => ({ quietClocks: latencyOf(config) + 16 }),
  randomParams,
  pictures: { input: (config) => ({ fixed: config }) },
});
