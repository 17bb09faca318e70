/** @module @ip/posphy-l4 */
import { defineLinkCore } from '@ip/link';
import manifest from '../package.json' with { type: 'json' };
import { connect } from './bench/connect.js';
import { shape, timing } from './bench/shape.js';
import { trace } from './bench/wires.js';
import { derive, endsOf } from './config.js';
import { domains, ports, rtl } from './ends.js';
import { figures } from './figures.js';
import { extraFiles } from './files/index.js';
import { linkModel } from './model/index.js';
import { params } from './params.js';
import { presets, randomParams } from './presets.js';
import { calendarMap } from './rtl/shared/register-map.js';

export { headroomNeeded, leastSystemClock, type SystemClockNeeds } from './calculators.js';
export type { Config as PosphyL4Config } from './config.js';
export * from './model/index.js';
export type { Params as PosphyL4Params } from './params.js';
export { calendarWrites } from './rtl/shared/register-map.js';

export const posphyL4 = defineLinkCore({
  id: 'posphy-l4',
  summary: 'POS-PHY Level 4 (SPI-4.2) receiver or transmitter, with Atlantic ports',
  version: manifest.version,
  params,
  presets,
  derive,
  timing,
  figures,
  model(config) {
    const { rx, tx } = endsOf(config);
    return linkModel(rx, tx);
  },
  domains,
  ports,
  rtl,
  shape,
  connect,
  trace,
  randomParams,
  extraFiles,
  registerMaps: (config) => (config.asymmetricPorts ? [calendarMap(config)] : []),
});
