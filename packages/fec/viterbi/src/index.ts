/** @module @ip/viterbi */
import { defineCore } from '@ip/core';
import manifest from '../package.json' with { type: 'json' };
import { bench } from './bench/bench.js';
import { extraFiles } from './bench/extra-files.js';
import { derive } from './config.js';
import { errorRate } from './error-rate.js';
import { figures } from './figures.js';
import { files } from './files.js';
import { ViterbiModel } from './model/model.js';
import { params, presets } from './params.js';
import { preview } from './preview.js';
import { hardwareFigures } from './rtl/figures.js';
import { domains, ports } from './rtl/ports.js';
import { timing } from './rtl/timing.js';
import { rtl } from './rtl/top.js';

export type { ViterbiConfig } from './config.js';
export * from './data.js';
export * from './model/double-feed.js';
export type { ViterbiParams } from './params.js';
export { depuncturer, type DepuncturerPorts } from './rtl/depuncturer.js';
export { latencyOf } from './rtl/timing.js';

export const viterbi = defineCore({
  id: 'viterbi',
  family: 'fec',
  summary: 'Viterbi decoder, parallel or hybrid, with soft input, puncturing, tail-biting and TCM',
  version: manifest.version,
  params,
  presets,
  derive,
  timing,
  resources: () => ({ multipliers: 0 }),
  figures: (config) => ({ ...figures(config), ...hardwareFigures(config) }),
  model: (config, options) => new ViterbiModel(config, options),
  domains,
  ports,
  rtl,
  bench,
  files,
  preview,
  extraFiles,
  errorRate,
});
