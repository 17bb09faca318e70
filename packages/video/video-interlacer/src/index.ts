/** @module @ip/video-interlacer */
import { defineVideoCore, frameLatency } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams } from './params.js';
import { pictures } from './pictures.js';
import { rtl } from './rtl.js';
import { firstKeptBeat, stimulus } from './stimulus.js';

export type { InterlacerConfig, InterlacerParams } from './params.js';

export const videoInterlacer = defineVideoCore({
  id: 'video-interlacer',
  summary: 'Interlacer: keeps the even and the odd rows of progressive frames by turns',
  version: manifest.version,
  params,
  presets: {
    'hd-422': { width: 1920, height: 1080, bitsPerSample: 10, planesInParallel: 2 },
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
