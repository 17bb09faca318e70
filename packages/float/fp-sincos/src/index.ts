/** @module @ip/fp-sincos */
import {
  elementaryFunctions,
  elementaryPresets,
  errorsOf,
  randomTrigonometricParams,
} from '@ip/elementary';
import type { ElementaryOperands } from '@ip/elementary';
import { defineOperator, f32, ieeeResults, ieeeSignals } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { derive, operations, params, type SincosConfig } from './params.js';
import { vendor } from './vendor.js';

export type { SincosConfig, SincosParams } from './params.js';

export const fpSincos = defineOperator({
  id: 'fp-sincos',
  summary: 'Floating-point sine or cosine',
  version: manifest.version,
  params,
  presets: { cosine: { operation: 'cos' }, ...elementaryPresets },
  derive,
  compute: (config, { data }: ElementaryOperands) =>
    ieeeResults(config.format, elementaryFunctions[config.operation].model(config, data)),
  circuit: (m, config, { data }) =>
    ieeeSignals(elementaryFunctions[config.operation].circuit(m, config, data)),
  vendor,
  ...errorsOf<SincosConfig>(({ operation }) => elementaryFunctions[operation]),
  examples: {
    format: f32,
    operands: [[0x3f800000n], [0xbf000000n], [0x40490fdbn], [0x6f79be45n], [0x7f800000n]],
  },
  randomParams: (random) => ({
    ...randomTrigonometricParams(random),
    operation: random.pick(operations),
  }),
});
