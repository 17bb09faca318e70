export * from './files.js';
export * from './patterns.js';
export * from './read.js';
export type * from './support.js';
export * from './write.js';
