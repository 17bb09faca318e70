/** @module @ip/export */
export * from './generate.js';
export * from './row-files.js';
export * from './template.js';
export * from './testbench.js';
