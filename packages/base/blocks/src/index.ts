/** @module @ip/blocks */
export * from './adder-tree.js';
export { ramStyles, type RamStyle } from './attributes.js';
export * from './byte-enable-ram.js';
export * from './counter.js';
export * from './delay-line.js';
export * from './dual-clock-fifo.js';
export * from './fifo.js';
export { fromGray, grayCounter, toGray } from './gray-counter.js';
export type { GrayCounter, GrayCounterOptions } from './gray-counter.js';
export * from './handshake.js';
export * from './lut-ram.js';
export * from './pin-bundles.js';
export * from './ram.js';
export * from './rom.js';
export type { CrossedStream } from './stream-crossing.js';
export * from './stream-stages.js';
export * from './stream.js';
export { synchronize, synchronizePulse, synchronizeReset } from './synchronizers.js';
export type {
  CrossedPulse,
  CrossingOptions,
  LevelOptions,
  SynchronizerOptions,
} from './synchronizers.js';
export * from './true-dual-port-ram.js';
