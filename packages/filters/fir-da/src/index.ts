/** @module @ip/fir-da */
import { defineCore } from '@ip/core';
import manifest from '../package.json' with { type: 'json' };
import { bench } from './bench/bench.js';
import { derive } from './config.js';
import { figures } from './figures.js';
import { files } from './files.js';
import { FirDaModel } from './model.js';
import { params } from './params.js';
import { presets } from './presets.js';
import { preview } from './preview.js';
import { timing } from './rtl/plan.js';
import { domains, ports } from './rtl/ports.js';
import { rtl } from './rtl/top.js';
import { readXco } from './xco/read.js';
import { xcoFiles } from './xco/write.js';

export type { FirDaConfig } from './config.js';
export { FirDaModel, type FirDaInput } from './model.js';
export type { FirDaParams } from './params.js';
export { readXco };

export const firDa = defineCore({
  id: 'fir-da',
  family: 'filters',
  summary: 'FIR filter by distributed arithmetic: look-up tables and adders, with no multiplier',
  version: manifest.version,
  params,
  presets,
  parameterFormats: [{ extension: '.xco', read: readXco }],
  derive,
  timing,
  resources: () => ({ multipliers: 0 }),
  figures,
  model: (config, options) => new FirDaModel(config, options),
  domains,
  ports,
  rtl,
  bench,
  files,
  preview,
  extraFiles: xcoFiles,
});
