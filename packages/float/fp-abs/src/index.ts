/** @module @ip/fp-abs */
import { defineOperator, f32, formatPresets, randomOperatorParams } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params, statusPorts } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { AbsResults } from './model.js';
export type { AbsConfig, AbsOperands, AbsParams } from './params.js';

export const fpAbs = defineOperator({
  id: 'fp-abs',
  summary: 'Floating-point absolute value, carrying status bits through',
  version: manifest.version,
  params,
  presets: formatPresets,
  derive,
  compute,
  circuit,
  vendor,
  examples: { format: f32, operands: [[0xc1000000n], [0x7f800000n]] },
  randomParams: (random) => randomOperatorParams(random, statusPorts),
});
