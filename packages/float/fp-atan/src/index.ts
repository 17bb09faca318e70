/** @module @ip/fp-atan */
import {
  elementaryFunctions,
  elementaryPresets,
  errorsOf,
  randomTrigonometricParams,
} from '@ip/elementary';
import type { ElementaryOperands } from '@ip/elementary';
import { defineOperator, f32, ieeeResults, ieeeSignals } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { derive, params, type AtanConfig } from './params.js';
import { vendor } from './vendor.js';

export type { AtanConfig, AtanParams } from './params.js';

export const fpAtan = defineOperator({
  id: 'fp-atan',
  summary: 'Floating-point arctangent',
  version: manifest.version,
  params,
  presets: elementaryPresets,
  derive,
  compute: (config, { data }: ElementaryOperands) =>
    ieeeResults(config.format, elementaryFunctions.atan.model(config, data)),
  circuit: (m, config, { data }) => ieeeSignals(elementaryFunctions.atan.circuit(m, config, data)),
  vendor,
  ...errorsOf<AtanConfig>(() => elementaryFunctions.atan),
  examples: {
    format: f32,
    operands: [[0x3f800000n], [0xbf000000n], [0x41200000n], [0x80000000n], [0x7f800000n]],
  },
  randomParams: randomTrigonometricParams,
});
