/** @module @ip/video-afd-extractor */
import { defineCore } from '@ip/core';
import { bool, output, type Bool, type Wire } from '@ip/hdl';
import { afdParams, randomAfdParams } from '@ip/raster';
import { defineVideoCore, videoIo } from '@ip/video';
import manifest from '../package.json' with { type: 'json' };
import { model } from './model.js';
import { derive } from './params.js';
import { rtl } from './rtl.js';
import { stimulus } from './stimulus.js';

export type { AfdExtractorConfig, AfdExtractorParams } from './params.js';

const { declaration } = defineVideoCore({
  id: 'video-afd-extractor',
  summary: 'AFD extractor: removes ancillary packets, and shows their active format description',
  version: manifest.version,
  params: afdParams,
  derive,
  timing: () => ({ latency: 2, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  model,
  rtl,
  stimulus: (_, context) => stimulus(context),
  randomParams: randomAfdParams,
  pictures: { input: () => ({ samplings: ['444', '422'] }) },
});

export const videoAfdExtractor = defineCore({
  ...declaration,
  ports: (config): ReturnType<typeof declaration.ports> => ({
    ...declaration.ports(config),
    status_update_int: output(bool),
  }),
  rtl: (m, io, { links }) => (io.status_update_int as Wire<Bool>).set(rtl(m, videoIo(links, io))),
});
