/** @module @ip/posphy-l4 */
export * from './calculators.js';
export type { Config as PosphyL4Config } from './config.js';
