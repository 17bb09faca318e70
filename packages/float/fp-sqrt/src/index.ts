/** @module @ip/fp-sqrt */
import {
  arithmeticPresets,
  defineOperator,
  f32,
  floatSqrt,
  preciseResult,
  randomArithmeticParams,
} from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params, statusPorts } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { SqrtConfig, SqrtOperands, SqrtParams } from './params.js';

export const fpSqrt = defineOperator({
  id: 'fp-sqrt',
  summary: 'Floating-point square root, with no multiplier',
  version: manifest.version,
  params,
  presets: arithmeticPresets,
  derive,
  compute,
  circuit,
  vendor,
  exact: (config, { data }) => preciseResult(config, floatSqrt, data),
  examples: { format: f32, operands: [[0x2d0b496an], [0n], [0x7f800000n]] },
  randomParams: (random) => randomArithmeticParams(random, statusPorts),
});
