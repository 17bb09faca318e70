/** @module @ip/trellis */
export * from './code.js';
export * from './distance.js';
export * from './encoder.js';
export * from './figures.js';
export { codeParams, maxPuncturePeriod, type CodeParams, type CodeSet } from './params.js';
export * from './presets.js';
export * from './puncture.js';
export * from './resolve-code.js';
export * from './resolve-codes.js';
export * from './tcm.js';
