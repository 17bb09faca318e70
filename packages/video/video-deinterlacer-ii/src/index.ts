/** @module @ip/video-deinterlacer-ii */
import { highQualitySteps } from '@ip/deinterlacing';
import { defineVideoCore } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams } from './params.js';
import { pictures } from './pictures.js';
import { figures, timing } from './report.js';
import { rtl } from './rtl/index.js';
import { stimulus } from './stimulus.js';

export type { DeinterlacerIIConfig, DeinterlacerIIParams } from './params.js';

export const videoDeinterlacerII = defineVideoCore({
  id: 'video-deinterlacer-ii',
  summary:
    'Motion-adaptive deinterlacer: a frame for each field, a line behind it, with reverse 3:2 pulldown',
  version: manifest.version,
  params,
  presets: {
    'ntsc-film': {
      ...{ width: 720, height: 480, algorithm: 'highQuality', masterWidth: 64 },
      ...{ cadenceDetection: true, runtimeControl: true },
    },
  },
  derive,
  timing,
  resources: ({ algorithm, planes }) => ({ multipliers: algorithm === 'highQuality' ? 0 : planes }),
  figures,
  model,
  rtl,
  stimulus,
  bench: ({ width, algorithm }) => ({
    // High quality sends nothing while it takes the first row, which may all be padding.
    quietClocks: 2 * highQualitySteps + (algorithm === 'highQuality' ? width : 0),
  }),
  randomParams,
  pictures,
});
