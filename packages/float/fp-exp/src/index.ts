/** @module @ip/fp-exp */
import {
  elementaryFunctions,
  elementaryPresets,
  errorsOf,
  randomElementaryParams,
} from '@ip/elementary';
import { defineOperator, f32 } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params, statusPorts, type ExpConfig } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { ExpConfig, ExpParams } from './params.js';

export const fpExp = defineOperator({
  id: 'fp-exp',
  summary: 'Floating-point exponential',
  version: manifest.version,
  params,
  presets: elementaryPresets,
  derive,
  compute,
  circuit,
  vendor,
  ...errorsOf<ExpConfig>(() => elementaryFunctions.exp),
  examples: {
    format: f32,
    operands: [[0x1a03568cn], [0xf3fcdeffn], [0x7f800000n], [0x7fc00000n], [0xc1d449ban]],
  },
  randomParams: (random) => randomElementaryParams(random, statusPorts),
});
