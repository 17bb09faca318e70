/** @module @ip/common */
export * from './bytes.js';
export * from './integers.js';
export * from './random.js';
export * from './refusal.js';
export * from './suggest.js';
