/** @module @ip/error-rate */
export * from './charts.js';
export { countErrors, type Counts } from './counts.js';
export { confidenceInterval } from './interval.js';
export * from './parts.js';
export { limits, type Plan } from './plan.js';
export * from './results.js';
export { runShard, runSweep, type RunOptions, type Shard } from './run.js';
export * from './sweep.js';
