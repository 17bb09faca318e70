/** @module @ip/video-scaler-ii */
import { scalerParts } from '@ip/scaling';
import { defineVideoCore } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { derive, type VideoScalerIIConfig } from './derive.js';
import { params } from './params.js';
import { randomParams } from './random.js';

export { builtInTable, sizeWrites, tableWrites } from '@ip/scaling';
export type { VideoScalerIIConfig } from './derive.js';
export type { ScalerIIParams } from './params.js';

export const videoScalerII = defineVideoCore<typeof params, VideoScalerIIConfig>({
  ...scalerParts,
  id: 'video-scaler-ii',
  summary: 'Video scaler II: bilinear or polyphase with up to 64 taps, for 4:4:4 or 4:2:2',
  version: manifest.version,
  params,
  derive,
  randomParams,
  pictures: {
    ...scalerParts.pictures,
    maxPlanes: 4,
    implied(formats, usual) {
      const implied = scalerParts.pictures.implied!(formats, usual);
      // Grey and alpha make two planes as well.
      return formats[0]?.color === 'gray' ? { ...implied, chroma422: false } : implied;
    },
  },
});
