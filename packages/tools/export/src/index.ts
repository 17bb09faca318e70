/** @module @ip/export */
export * from './generate.js';
export * from './integration/index.js';
export * from './row-files.js';
export * from './testbench.js';
export * from './vhdl/testbench.js';
