/** @module @ip/fp-log */
import {
  elementaryFunctions,
  elementaryPresets,
  errorsOf,
  randomElementaryParams,
} from '@ip/elementary';
import { defineOperator, f32 } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params, statusPorts, type LogConfig } from './params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { LogConfig, LogParams } from './params.js';

export const fpLog = defineOperator({
  id: 'fp-log',
  summary: 'Floating-point natural logarithm',
  version: manifest.version,
  params,
  presets: elementaryPresets,
  derive,
  compute,
  circuit,
  vendor,
  ...errorsOf<LogConfig>(() => elementaryFunctions.log),
  examples: {
    format: f32,
    operands: [[0x00000000n], [0x80000000n], [0x00400000n], [0x00800000n], [0x3f800000n]],
  },
  randomParams: (random) => randomElementaryParams(random, statusPorts),
});
