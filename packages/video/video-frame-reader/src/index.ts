/** @module @ip/video-frame-reader */
import { defineVideoCore } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { files } from './files.js';
import { model } from './model.js';
import { derive, params, randomParams } from './params.js';
import { pictures } from './pictures.js';
import { rtl } from './rtl.js';
import { stimulus } from './stimulus.js';

export { placeFrame, selectFrame } from './driver.js';
export { packFrame, type Packing } from './packing.js';
export type { FrameReaderConfig, FrameReaderParams } from './params.js';
export type { Descriptor } from './registers.js';

export const videoFrameReader = defineVideoCore({
  id: 'video-frame-reader',
  summary: 'Video frame reader: streams frames that software has put in memory',
  version: manifest.version,
  params,
  presets: {
    linux: {
      width: 1024,
      height: 768,
      planesInParallel: 4,
      masterWidth: 128,
      separateMemoryClock: true,
    },
  },
  derive,
  timing: () => ({ latency: 0, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  figures: ({ perWord, frameBytes, masterWidth }) => ({
    beatsPerWord: { value: perWord, doc: 'Beats in a word of memory, the first lowest' },
    frameWords: { value: (frameBytes * 8) / masterWidth, doc: 'Words of the largest frame' },
    frameReadBytes: { value: frameBytes, doc: 'Bytes read for each frame of that size' },
  }),
  model,
  rtl,
  stimulus,
  // Surplus words are dropped from the FIFO, one a clock, with nothing else moving.
  bench: ({ fifoDepth }) => ({ quietClocks: fifoDepth + 24, memoryPeriod: 7 }),
  randomParams,
  pictures,
  files,
});
