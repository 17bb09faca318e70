/** @module @ip/video-deinterlacer */
import { defineVideoCore, planeCount } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { derive } from './derive.js';
import { model } from './model/index.js';
import { params, randomParams } from './params.js';
import { pictures } from './pictures.js';
import { bench, figures, timing } from './report.js';
import { rtl } from './rtl/index.js';
import { stimulus } from './stimulus.js';

export type { DeinterlacerConfig } from './derive.js';
export type { DeinterlacerParams } from './params.js';

export const videoDeinterlacer = defineVideoCore({
  id: 'video-deinterlacer',
  summary: 'Deinterlacer: bob, weave or motion adaptive, with frame buffering and rate conversion',
  version: manifest.version,
  params,
  presets: {
    'pal-motion': {
      ...{ width: 720, height: 576, planesInParallel: 2, outputRate: 'field' },
      ...{ algorithm: 'motionAdaptive', motionBleed: true },
    },
  },
  derive,
  timing,
  resources: ({ algorithm, method }) => ({
    multipliers: algorithm === 'motionAdaptive' ? planeCount(method.format) : 0,
  }),
  figures,
  model,
  rtl,
  stimulus,
  bench,
  randomParams,
  pictures,
});
