/** @module @ip/fir */
import { defineCore } from '@ip/core';
import manifest from '../package.json' with { type: 'json' };
import { bench } from './bench/bench.js';
import { derive } from './config.js';
import { figures } from './figures.js';
import { files } from './files.js';
import { FirModel } from './model.js';
import { octaveModel } from './octave-model.js';
import { params } from './params.js';
import { presets } from './presets.js';
import { preview } from './preview.js';
import { registerMaps } from './registers.js';
import { resources, timing } from './rtl/plan.js';
import { domains, ports } from './rtl/ports.js';
import { rtl } from './rtl/top.js';

export type { FirConfig } from './config.js';
export type { BusAccess, FirInput, FirOutput } from './model.js';
export type { FirParams } from './params.js';

export const fir = defineCore({
  id: 'fir',
  family: 'filters',
  summary: 'FIR filter on parallel or time-shared multipliers: multirate and multichannel',
  version: manifest.version,
  params,
  presets,
  derive,
  timing,
  resources,
  figures,
  model: (config, options) => new FirModel(config, options),
  domains,
  ports,
  rtl,
  bench,
  files,
  preview,
  registerMaps,
  extraFiles: (config, name) => [octaveModel(config, name)],
});
