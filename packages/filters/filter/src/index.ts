/** @module @ip/filter */
export * from './coefficients.js';
export * from './gain.js';
export * from './quantise.js';
export * from './response.js';
export * from './sample-files.js';
export * from './stimulus.js';
export * from './structure.js';
