/** @module @ip/fp-inv-sqrt */
import {
  elementaryFunctions,
  elementaryPresets,
  errorsOf,
  randomElementaryParams,
} from '@ip/elementary';
import { defineOperator, f32 } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params, statusPorts, type InvSqrtConfig } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { InvSqrtConfig, InvSqrtParams } from './params.js';

export const fpInvSqrt = defineOperator({
  id: 'fp-inv-sqrt',
  summary: 'Floating-point inverse square root',
  version: manifest.version,
  params,
  presets: elementaryPresets,
  derive,
  compute,
  circuit,
  vendor,
  ...errorsOf<InvSqrtConfig>(() => elementaryFunctions.invSqrt),
  examples: {
    format: f32,
    operands: [[0x05ae470bn], [0xe8a7e93dn], [0x00000004n], [0x7f800000n]],
  },
  randomParams: (random) => randomElementaryParams(random, statusPorts),
});
