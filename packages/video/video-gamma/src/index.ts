/** @module @ip/video-gamma */
import { defineVideoCore, frameClocks, frameLatency } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams } from './params.js';
import { rtl, tableLatency } from './rtl.js';
import { stimulus, wipe } from './stimulus.js';

export type { GammaConfig, GammaParams } from './params.js';

export const videoGamma = defineVideoCore({
  id: 'video-gamma',
  summary: 'Video gamma corrector: a look-up table for each plane, loadable at run time',
  version: manifest.version,
  params,
  presets: { 'fixed-2.2': { gamma: 2.2, runtimeControl: false } },
  derive,
  timing: () => ({ latency: frameLatency + tableLatency, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  figures: (config) => ({
    frameClocks: frameClocks(config),
    memoryBits: {
      value:
        config.links.inputs[0]!.format.parallel * config.contents.length * config.bitsPerSample,
      doc: 'In the tables',
    },
  }),
  model,
  rtl,
  stimulus,
  wipe,
  randomParams,
  pictures: { input: (config) => ({ samplings: ['444', '422', '420'], largest: config }) },
});
