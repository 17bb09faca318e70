/** @module @ip/video-clipper */
import { defineVideoCore, frameLatency } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams } from './params.js';
import { pictures } from './pictures.js';
import { rtl } from './rtl.js';
import { firstKeptBeat, stimulus } from './stimulus.js';

export type { ClipperConfig, ClipperParams } from './params.js';

export const videoClipper = defineVideoCore({
  id: 'video-clipper',
  summary: 'Video clipper: trims the borders of each frame, or keeps a window of it',
  version: manifest.version,
  params,
  presets: {
    'hd-run-time': { width: 1920, height: 1080, runtimeControl: true },
  },
  derive,
  timing: () => ({ latency: frameLatency, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  model,
  rtl,
  stimulus,
  bench: (config) => ({ marksFrom: { input: firstKeptBeat(config) + 2, output: 2 } }),
  randomParams,
  pictures,
});
