/** @module @ip/fixed-point */
export * from './fixed-signal.js';
export * from './fixed-value.js';
export type { Conversion, Fixed } from './fixed.js';
export * from './format.js';
export * from './modes.js';
export * from './signals.js';
export * from './values.js';
