/** @module @ip/fp-convert */
import { arithmeticPresets, defineOperator, f64, finiteValue } from '@ip/float';
import manifest from '../package.json' with { type: 'json' };
import { compute } from './model.js';
import { derive, params } from './params.js';
import { randomParams } from './random-params.js';
import { circuit } from './rtl.js';
import { vendor } from './vendor.js';

export type { ConvertConfig, ConvertOperands, ConvertParams } from './params.js';

export const fpConvert = defineOperator({
  id: 'fp-convert',
  summary: 'Converter among floating-point, integer and fixed-point formats',
  version: manifest.version,
  params,
  presets: {
    ...arithmeticPresets,
    'to-int': { operation: 'floatToInt' },
    'to-e4m3': { operation: 'floatToFloat', outputE4m3: true, subnormals: 'ieee' },
    'from-e4m3': { operation: 'floatToFloat', e4m3: true, subnormals: 'ieee' },
  },
  derive,
  compute,
  circuit,
  vendor,
  exact: ({ source, subnormals }, { dataa }) => finiteValue(source, dataa, subnormals),
  examples: {
    format: f64,
    operands: [
      [0xc394ad22761b9ee5n],
      [0x000f000055551111n],
      [0x570640cf0ec61176n],
      [0xc728314784441f75n],
      [0x145a257c895ab309n],
      [0xffff0000dddd5555n],
    ],
  },
  randomParams,
});
