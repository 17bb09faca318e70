/** @module @ip/fp-mult */
import {
  arithmeticPresets,
  defineOperator,
  f64,
  floatMultiply,
  preciseResult,
  randomArithmeticParams,
} from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params, statusPorts } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { MultConfig, MultOperands, MultParams } from './params.js';

export const fpMult = defineOperator({
  id: 'fp-mult',
  summary: 'Floating-point multiplier',
  version: manifest.version,
  params,
  presets: arithmeticPresets,
  derive,
  compute,
  circuit,
  vendor,
  exact: (config, { dataa, datab }) => preciseResult(config, floatMultiply, dataa, datab),
  examples: {
    format: f64,
    operands: [
      [0n, 0x4037742c3c9eecc0n],
      [0x7ff0000000000000n, 0x4037742c3c9eecc0n],
    ],
  },
  randomParams: (random) => ({
    ...randomArithmeticParams(random, statusPorts),
    dedicatedMultiplier: random.pick(['auto', 'yes', 'no']),
  }),
});
