/** @module @ip/deinterlacing */
export * from './layout.js';
export * from './method.js';
export * from './model/index.js';
export * from './params.js';
export * from './pictures.js';
export * from './rtl/index.js';
export * from './stimulus.js';
