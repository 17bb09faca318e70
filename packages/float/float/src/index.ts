/** @module @ip/float */
export * from './batch/index.js';
export * from './format.js';
export * from './model/index.js';
