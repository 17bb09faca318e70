/** @module @ip/rapidio-parallel */
import { defineLinkCore } from '@ip/link';
import { linkModel } from '@ip/rapidio';
import manifest from '../package.json' with { type: 'json' };
import { connect, trace } from './bench/connect.js';
import { shape, timing } from './bench/shape.js';
import { derive, figures, params } from './config.js';
import { extraFiles } from './files/index.js';
import { rtl } from './rtl/index.js';
import { domains, ports } from './rtl/ports.js';

export type { Config as RapidioParallelConfig, Params as RapidioParallelParams } from './config.js';

export const rapidioParallel = defineLinkCore({
  id: 'rapidio-parallel',
  summary: 'Parallel RapidIO physical layer, 8-bit LP-LVDS, with Atlantic ports',
  version: manifest.version,
  params,
  presets: { '8-gbps': { laneMbps: 1000, dpa: true, dataWidth: 64 } },
  derive,
  timing,
  figures,
  model: () => linkModel('parallel'),
  domains,
  ports,
  rtl,
  shape,
  connect,
  trace,
  extraFiles,
  randomParams: (random) => ({
    laneMbps: random.pick([350, 500]),
    dpa: random.chance(0.5),
    dataWidth: random.pick([32, 64]),
    txBufferKb: random.pick([4, 8]),
    rxBufferKb: random.pick([4, 8]),
    rxThreshold0: random.int(20, 60),
    timeoutPrescale: random.int(1, 32),
    linkRequestAttempts: random.int(1, 7),
  }),
});
