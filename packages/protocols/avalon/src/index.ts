/** @module @ip/avalon */
export * from './streaming/adapters.js';
export * from './streaming/agents.js';
export * from './streaming/checker.js';
export { avalonBeat } from './streaming/options.js';
export type { AvalonBeat, AvalonStOptions, AvalonStRole } from './streaming/options.js';
export * from './streaming/ports.js';
