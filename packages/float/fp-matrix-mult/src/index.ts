/** @module @ip/fp-matrix-mult */
import { defineCore } from '@ip/core';
import { f16, f64 } from '@ip/float';
import { areaFigures, estimateUnits } from '@ip/matrix';
import manifest from '../package.json' with { type: 'json' };
import { bench } from './bench.js';
import { files } from './files.js';
import { model } from './model.js';
import { derive, params } from './params.js';
import { preview } from './preview.js';
import { domains, ports, ramBits, rtl, unitCounts } from './rtl/index.js';
import { clocksOf } from './rtl/schedule.js';

export type { Matrix } from '@ip/matrix';
export type { Factors, MultConfig, MultParams } from './params.js';

export const fpMatrixMult = defineCore({
  id: 'fp-matrix-mult',
  family: 'float',
  summary: 'Floating-point matrix multiplier, double buffered, with Avalon streams',
  version: manifest.version,
  params,
  presets: { f64, f16 },
  derive,
  timing(config) {
    const { latency, throughput } = clocksOf(config);
    return { latency, throughput };
  },
  resources: (config) => ({ multipliers: estimateUnits(unitCounts(config)).multipliers }),
  figures(config) {
    const { afterLoading, period } = clocksOf(config);
    return {
      clocksAfterLoading: { value: afterLoading, doc: 'From the last element in to the last out' },
      clocksPerProduct: { value: period, doc: 'In the long run' },
      ...areaFigures(unitCounts(config), ramBits(config)),
    };
  },
  model,
  domains,
  ports,
  rtl,
  bench,
  files,
  preview,
});
