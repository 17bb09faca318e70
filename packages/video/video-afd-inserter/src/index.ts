/** @module @ip/video-afd-inserter */
import { range } from '@ip/common';
import { afdParams, randomAfdParams } from '@ip/raster';
import { defineVideoCore, packetStimulus, writeRegister, type Write } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive } from './params.js';
import { rtl } from './rtl.js';

export type { AfdInserterConfig, AfdInserterParams } from './params.js';

export const videoAfdInserter = defineVideoCore({
  id: 'video-afd-inserter',
  summary: 'AFD inserter: follows each control packet with an active format description',
  version: manifest.version,
  params: afdParams,
  derive,
  timing: () => ({ latency: 2, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  model,
  rtl,
  stimulus(_, context) {
    const change = (): Write[] => [
      ...range(5).map((index) => writeRegister(3 + index, context.random.int(0, 0xffff))),
      writeRegister(8, 1),
    ];
    const size = { width: 6, height: 4 };
    return packetStimulus(context, { size, otherSizes: [{ width: 4, height: 2 }], change });
  },
  randomParams: randomAfdParams,
  pictures: { input: () => ({ samplings: ['444', '422'] }) },
});
