/** @module @ip/trellis */
export * from './channel/channel.js';
export * from './channel/noise.js';
export * from './channel/test-data.js';
export type * from './chunks.js';
export * from './code.js';
export * from './distance.js';
export * from './encoder.js';
export * from './figures.js';
export { fileKind, refusalIn, type FileKind } from './files/names.js';
export * from './files/read-bits.js';
export * from './files/read-soft.js';
export * from './files/write.js';
export { codeParams, maxPuncturePeriod, type CodeParams, type CodeSet } from './params.js';
export * from './presets.js';
export * from './puncture.js';
export * from './resolve-code.js';
export * from './resolve-codes.js';
export * from './tcm.js';
