/** @module @ip/fixed-point */
export * from './modes.js';
