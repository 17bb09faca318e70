/** @module @ip/fir-serial */
import { defineCore } from '@ip/core';
import manifest from '../package.json' with { type: 'json' };
import { bench } from './bench/bench.js';
import { derive } from './config.js';
import { figures } from './figures.js';
import { files } from './files.js';
import { SerialFirModel } from './model.js';
import { params } from './params.js';
import { presets } from './presets.js';
import { preview } from './preview.js';
import { timing } from './rtl/plan.js';
import { domains, ports } from './rtl/ports.js';
import { rtl } from './rtl/top.js';

export type { SerialFirConfig } from './config.js';
export type { SerialFirInput } from './input.js';
export type { SerialFirParams } from './params.js';

export const firSerial = defineCore({
  id: 'fir-serial',
  family: 'filters',
  summary: 'FIR filter on bit-serial multipliers: small, multirate, real or complex',
  version: manifest.version,
  params,
  presets,
  derive,
  timing,
  resources: () => ({ multipliers: 0 }),
  figures,
  model: (config, options) => new SerialFirModel(config, options),
  domains,
  ports,
  rtl,
  bench,
  files,
  preview,
});
