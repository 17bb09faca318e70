/** @module @ip/blocks */
export * from './adder-tree.js';
export { ramStyles, type RamStyle } from './attributes.js';
export * from './counter.js';
export * from './delay-line.js';
export * from './fifo.js';
export * from './ram.js';
export * from './rom.js';
export * from './stream.js';
export { synchronize, type SynchronizerOptions } from './synchronizers.js';
