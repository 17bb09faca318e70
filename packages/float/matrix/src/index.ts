/** @module @ip/matrix */
export * from './bench.js';
export * from './files/index.js';
export * from './matrix.js';
export * from './model.js';
export * from './params.js';
export * from './preview.js';
export * from './rtl/index.js';
