/** @module @ip/conv-encoder */
import { defineCore } from '@ip/core';
import { codeFigures, codePresets } from '@ip/trellis';
import manifest from '../package.json' with { type: 'json' };
import { bench } from './bench/bench.js';
import { files } from './files.js';
import { EncoderModel } from './model.js';
import { derive, params } from './params.js';
import { preview } from './preview.js';
import { domains, ports } from './rtl/ports.js';
import { rtl } from './rtl/top.js';
import { timing } from './timing.js';

export { misuse, type CodedChunk, type EncoderInput, type EncoderOutput } from './data.js';
export type { EncoderConfig, EncoderParams } from './params.js';

export const convEncoder = defineCore({
  id: 'conv-encoder',
  family: 'fec',
  summary: 'Convolutional encoder with puncturing, tail-biting, code sets and TCM',
  version: manifest.version,
  params,
  presets: codePresets,
  derive,
  timing,
  resources: () => ({ multipliers: 0 }),
  figures: ({ codes }) => codeFigures(codes),
  model: (config) => new EncoderModel(config),
  domains,
  ports,
  rtl,
  bench,
  files,
  preview,
});
