/** @module @ip/fp-inv */
import {
  arithmeticPresets,
  defineOperator,
  f32,
  floatReciprocal,
  preciseResult,
  randomArithmeticParams,
} from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params, statusPorts } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { InvConfig, InvOperands, InvParams } from './params.js';

export const fpInv = defineOperator({
  id: 'fp-inv',
  summary: 'Floating-point reciprocal',
  version: manifest.version,
  params,
  presets: arithmeticPresets,
  derive,
  compute,
  circuit,
  vendor,
  exact: (config, { data }) => preciseResult(config, floatReciprocal, data),
  examples: { format: f32, operands: [[0x34a2e42fn], [0x7f800000n], [0x7fc00000n], [0x00001000n]] },
  randomParams: (random) => randomArithmeticParams(random, statusPorts),
});
