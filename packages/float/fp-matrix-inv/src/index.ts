/** @module @ip/fp-matrix-inv */
import { defineCore, type Core } from '@ip/core';
import { checkVendorRequest, f16, f64, vendorFiles } from '@ip/float';
import { areaFigures, estimateUnits, type Matrix } from '@ip/matrix';
import manifest from '../package.json' with { type: 'json' };
import { bench } from './bench.js';
import { files } from './files.js';
import { model } from './model.js';
import { configOf, params, type InvConfig } from './params.js';
import { preview } from './preview.js';
import { domains, ports, ramBits, rtl, unitCounts, type InvPorts } from './rtl/index.js';
import { clocksOf, layoutOf } from './rtl/schedule.js';
import { vendor } from './vendor.js';

export type { Matrix } from '@ip/matrix';
export type { InvConfig, InvParams } from './params.js';

type InverseCore = Core<typeof params, InvConfig, InvPorts, readonly Matrix[], Matrix[]>;

export const fpMatrixInv: InverseCore = defineCore({
  id: 'fp-matrix-inv',
  family: 'float',
  summary: 'Floating-point inverse of a positive definite matrix, real or complex',
  version: manifest.version,
  params,
  presets: { f64, f16 },
  derive(given): InvConfig {
    const config = configOf(given);
    checkVendorRequest(vendor, fpMatrixInv, config);
    return config;
  },
  timing(config) {
    const { latency, throughput } = clocksOf(config);
    return { latency, throughput };
  },
  resources: (config) => ({ multipliers: estimateUnits(unitCounts(config)).multipliers }),
  figures: (config) => ({
    clocksAfterLoading: {
      value: clocksOf(config).afterLoading,
      doc: 'From the last element in to the last out',
    },
    banks: {
      value: layoutOf(config).banks,
      doc: 'Of RAM: blocks, rounded down to a power of two that is under the dimension',
    },
    ...areaFigures(unitCounts(config), ramBits(config)),
  }),
  model,
  domains,
  ports,
  rtl,
  bench,
  files,
  extraFiles: (config) => vendorFiles(vendor, fpMatrixInv, config),
  preview,
});
