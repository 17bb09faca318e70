/** @module @ip/float */
export * from './format.js';
export * from './model/index.js';
