/** @module @ip/atlantic */
export * from './bench/agents.js';
export * from './bench/checker.js';
export * from './bench/packets.js';
export * from './blocks/adapters.js';
export * from './blocks/atlantic-fifo.js';
export * from './blocks/packet-fifo.js';
export type { AddressCount } from './blocks/per-address.js';
export * from './blocks/repair.js';
export * from './blocks/streams.js';
export * from './blocks/width.js';
export * from './connect.js';
export { formatOf, type AtlanticFormat, type AtlanticOptions } from './options.js';
export * from './ports.js';
export * from './word.js';
