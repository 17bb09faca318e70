/** @module @ip/video-frame-buffer */
import { defineVideoCore } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams } from './params.js';
import { pictures } from './pictures.js';
import { figures, timing } from './report.js';
import { rtl } from './rtl/index.js';
import { measuredSize, stimulus } from './stimulus.js';

export type { FrameBufferConfig, FrameBufferParams } from './params.js';

export const videoFrameBuffer = defineVideoCore({
  id: 'video-frame-buffer',
  summary:
    'Video frame buffer: double or triple buffering in external memory, with rate conversion',
  version: manifest.version,
  params,
  presets: {
    triple: { dropFrames: true, repeatFrames: true },
    'pal-locked': {
      width: 720,
      height: 576,
      bitsPerSample: 10,
      planesInParallel: 2,
      dropFrames: true,
      repeatFrames: true,
      dropInvalid: true,
      interlacedSupport: true,
      writerControl: true,
      lockedRate: true,
      packetsPerFrame: 3,
      maxPacketLength: 12,
      alignBursts: true,
      separateMemoryClock: true,
    },
  },
  derive,
  timing,
  resources: () => ({ multipliers: 0 }),
  figures,
  model,
  rtl,
  stimulus,
  bench: (config) => ({
    quietClocks: 40,
    marksFrom: { input: measuredSize(config).width * config.format.sequence - 2, output: 0 },
    marksHeader: true,
  }),
  randomParams,
  pictures,
});
