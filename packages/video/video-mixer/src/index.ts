/** @module @ip/video-mixer */
import { defineVideoCore, frameLatency } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams } from './params.js';
import { pictures } from './pictures.js';
import { layerLatency } from './rtl/blend.js';
import { rtl } from './rtl/index.js';
import { stimulus } from './stimulus.js';

export { activity, addressOf, type MixerConfig, type MixerParams } from './params.js';

export const videoMixer = defineVideoCore({
  id: 'video-mixer',
  summary: 'Alpha blending mixer: lays up to eleven pictures over a background',
  version: manifest.version,
  params,
  presets: {
    'hd-overlay': { width: 1920, height: 1080, alphaBlending: true },
  },
  derive,
  timing: ({ layers, alphaBlending }) => ({
    latency: frameLatency + 1 + (layers - 1) * layerLatency[alphaBlending ? 'blended' : 'opaque'],
    throughput: { beats: 1, clocks: 1 },
  }),
  resources: ({ layers, alphaBlending, planesInParallel }) => ({
    multipliers: alphaBlending ? (layers - 1) * planesInParallel : 0,
  }),
  model,
  rtl,
  stimulus,
  bench: ({ layers }) => ({ quietClocks: 12 + layers * layerLatency.blended }),
  randomParams,
  pictures,
});
