/** @module @ip/fp-div */
import {
  arithmeticPresets,
  defineOperator,
  f32,
  floatDivide,
  preciseResult,
  randomArithmeticParams,
} from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params, statusPorts } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { DivConfig, DivOperands, DivParams } from './params.js';

export const fpDiv = defineOperator({
  id: 'fp-div',
  summary: 'Floating-point divider, by digit recurrence or by multipliers',
  version: manifest.version,
  params,
  presets: arithmeticPresets,
  derive,
  compute,
  circuit,
  vendor,
  exact: (config, { dataa, datab }) => preciseResult(config, floatDivide, dataa, datab),
  examples: {
    format: f32,
    operands: [
      [0n, 0n],
      [0x2d0b496an, 0x3a5afc26n],
      [0x046e78bcn, 0x6798698bn],
      [0x0d7254a8n, 0x00700000n],
    ],
  },
  randomParams: (random) => ({
    ...randomArithmeticParams(random, statusPorts),
    ...random.pick([
      { architecture: 'multiplier' },
      { architecture: 'digit', optimize: 'speed' },
      { architecture: 'digit', optimize: 'area' },
    ]),
  }),
});
