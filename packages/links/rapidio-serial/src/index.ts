/** @module @ip/rapidio-serial */
import { defineLinkCore } from '@ip/link';
import { linkModel } from '@ip/rapidio';
import manifest from '../package.json' with { type: 'json' };
import { connect, trace } from './bench/connect.js';
import { shape, timing } from './bench/shape.js';
import { extraFiles } from './files.js';
import { derive, figures, params } from './params.js';
import { rtl } from './rtl/index.js';
import { domains, ports } from './rtl/ports.js';

export type { Config as RapidioSerialConfig, Params as RapidioSerialParams } from './params.js';

export const rapidioSerial = defineLinkCore({
  id: 'rapidio-serial',
  summary: 'Serial RapidIO physical layer, 1x or 4x, with Atlantic ports',
  version: manifest.version,
  params,
  presets: {
    '4x-10-gbaud': { lanes: 4, dataWidth: 64, baudMbaud: 2500 },
  },
  derive,
  timing,
  figures,
  model: ({ lanes }) => linkModel('serial', { lanes }),
  domains,
  ports,
  rtl,
  shape,
  connect,
  trace,
  extraFiles,
  randomParams: (random) => ({
    lanes: random.pick([1, 1, 4]),
    baudMbaud: random.pick([500, 1250]),
    rxBufferKb: random.pick([4, 8]),
    rxThreshold0: random.int(20, 60),
    timeoutPrescale: random.int(1, 32),
    linkRequestAttempts: random.int(1, 7),
    softwareRecovery: random.pick([false, true]),
  }),
});
