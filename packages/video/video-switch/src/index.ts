/** @module @ip/video-switch */
import { defineVideoCore } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive, params, randomParams } from './params.js';
import { pictures } from './pictures.js';
import { rtl } from './rtl.js';
import { stimulus } from './stimulus.js';

export { outputSwitchAddress, routeAddress } from './params.js';
export type { SwitchConfig, SwitchParams } from './params.js';

export const videoSwitch = defineVideoCore({
  id: 'video-switch',
  summary: 'Video switch: routes up to twelve streams, and changes the routes between frames',
  version: manifest.version,
  params,
  presets: {
    'layer-swap': { routes: [0, 1], alphaEnabled: true },
  },
  derive,
  timing: () => ({ latency: 2, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  model,
  rtl,
  stimulus,
  randomParams,
  pictures,
});
