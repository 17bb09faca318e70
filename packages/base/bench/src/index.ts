/** @module @ip/bench */
export * from './agents.js';
export * from './build.js';
export type { Harness } from './harness.js';
export type { Queue } from './queues.js';
export * from './rows.js';
export * from './run.js';
