/** @module @ip/float */
export * from './batch/index.js';
export * from './family/index.js';
export * from './files/index.js';
export * from './format.js';
export * from './model/index.js';
export * from './rtl/index.js';
export * from './vendor/index.js';
