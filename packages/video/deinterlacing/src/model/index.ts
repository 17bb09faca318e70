export * from './motion-adaptive.js';
export * from './simple.js';
