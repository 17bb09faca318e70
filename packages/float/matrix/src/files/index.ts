export * from './reader.js';
export * from './write.js';
