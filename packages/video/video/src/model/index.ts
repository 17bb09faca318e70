export * from './frames.js';
export * from './model.js';
export * from './plane-memory.js';
export * from './pool.js';
export * from './queue.js';
export * from './registers.js';
