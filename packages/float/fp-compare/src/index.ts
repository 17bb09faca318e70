/** @module @ip/fp-compare */
import { defineOperator, f32, formatPresets, randomOperatorParams } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params, statusPorts } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { CompareResults } from './model.js';
export type { CompareConfig, CompareOperands, CompareParams } from './params.js';

export const fpCompare = defineOperator({
  id: 'fp-compare',
  summary: 'Floating-point comparator',
  version: manifest.version,
  params,
  presets: { ...formatPresets, ieee: { subnormals: 'ieee', flags: true } },
  derive,
  compute,
  circuit,
  vendor,
  examples: {
    format: f32,
    operands: [
      [0x619bce11n, 0x9106ca22n],
      [0x00600000n, 0x00700000n],
    ],
  },
  randomParams: (random) => ({
    ...randomOperatorParams(random, statusPorts),
    subnormals: random.pick(['flush', 'ieee']),
    flags: true,
    signaling: random.chance(0.5),
  }),
});
