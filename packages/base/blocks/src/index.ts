/** @module @ip/blocks */
export * from './stream.js';
