/** @module @ip/video-scaler */
import { scalerParts } from '@ip/scaling';
import { defineVideoCore } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { derive, type VideoScalerConfig } from './derive.js';
import { params } from './params.js';
import { randomParams } from './random.js';

export { builtInTable, sizeWrites, tableWrites } from '@ip/scaling';
export type { VideoScalerConfig } from './derive.js';
export type { ScalerParams } from './params.js';

export const videoScaler = defineVideoCore<typeof params, VideoScalerConfig>({
  ...scalerParts,
  id: 'video-scaler',
  summary: 'Video scaler: nearest neighbour, bilinear, bicubic or polyphase, by any ratio',
  version: manifest.version,
  params,
  derive,
  randomParams,
});
