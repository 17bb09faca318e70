export * from './decoder.js';
export * from './encoder.js';
export * from './link.js';
export * from './packets.js';
export * from './status.js';
export * from './trace.js';
export * from './words.js';
