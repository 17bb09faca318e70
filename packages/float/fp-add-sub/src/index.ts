/** @module @ip/fp-add-sub */
import {
  arithmeticPresets,
  defineOperator,
  f64,
  preciseResult,
  randomArithmeticParams,
} from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute, operationOf } from './model.js';
import { derive, params, statusPorts } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { AddSubConfig, AddSubOperands, AddSubParams } from './params.js';

export const fpAddSub = defineOperator({
  id: 'fp-add-sub',
  summary: 'Floating-point adder and subtractor',
  version: manifest.version,
  params,
  presets: arithmeticPresets,
  derive,
  compute,
  circuit,
  vendor,
  exact: (config, operands) =>
    preciseResult(config, operationOf(config, operands), operands.dataa, operands.datab),
  examples: {
    format: f64,
    operands: [
      [0n, 0x7ff0000000000000n],
      [0n, 0x10000123n],
    ],
  },
  randomParams: (random) => ({
    ...randomArithmeticParams(random, statusPorts),
    direction: random.pick(['add', 'sub', 'variable']),
    optimize: random.pick(['speed', 'area']),
  }),
});
