/** @module @ip/core-template */
import { defineCore } from '@ip/core';
import manifest from '../package.json' with { type: 'json' };
import { bench } from './bench.js';
import { files } from './files.js';
import { model } from './model.js';
import { derive, params } from './params.js';
import { ports, rtl } from './rtl/top.js';

export const coreTemplate = defineCore({
  id: 'core-template',
  family: 'template-family',
  summary: 'The running sum of a stream of samples',
  version: manifest.version,
  params,
  derive,
  timing: () => ({ latency: 1, throughput: { beats: 1, clocks: 1 } }),
  resources: () => ({ multipliers: 0 }),
  model,
  ports,
  rtl,
  bench,
  files,
});
