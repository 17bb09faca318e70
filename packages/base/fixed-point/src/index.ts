/** @module @ip/fixed-point */
export * from './modes.js';
export * from './values.js';
export * from './signals.js';
