export * from './frames.js';
export * from './model.js';
export * from './queue.js';
export * from './registers.js';
