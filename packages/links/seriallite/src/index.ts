/** @module @ip/seriallite */
import { defineLinkCore } from '@ip/link';
import manifest from '../package.json' with { type: 'json' };
import { connect } from './bench/connect.js';
import { shape, timing } from './bench/shape.js';
import { derive } from './config.js';
import { figures } from './figures.js';
import { extraFiles } from './files/index.js';
import { lineTrace, linkModel } from './model/link.js';
import { params } from './params.js';
import { presets, randomParams } from './presets.js';
import { rtl } from './rtl/index.js';
import { domains, ports } from './rtl/ports.js';

export { codes, messageTypes, statusBits, type PortName } from './codes.js';
export type { Config as SerialliteConfig } from './config.js';
export { mismatches } from './mismatches.js';
export * from './model/decoder.js';
export * from './model/encoder.js';
export type { Params as SerialliteParams } from './params.js';

export const seriallite = defineLinkCore({
  id: 'seriallite',
  summary: 'Serial link of 1 to 16 lanes with the features of SerialLite, in its own wire format',
  notice:
    "It has SerialLite's features and user ports, and talks to another instance of this core.\n" +
    "It does not interoperate with the vendor's SerialLite I, II or III, nor with Aurora or PGP.",
  version: manifest.version,
  params,
  presets,
  derive,
  timing,
  figures,
  model: linkModel,
  domains,
  ports,
  rtl,
  shape,
  connect,
  trace: (config) => ({ tx: lineTrace(config, false), rx: lineTrace(config, true) }),
  randomParams,
  extraFiles,
});
