/** @module @ip/float */
export * from './format.js';
