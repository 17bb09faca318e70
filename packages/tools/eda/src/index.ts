/** @module @ip/eda */
export { lintVerilog } from './lint.js';
export { createScratchFolder, removeScratchFolder, withScratchFolder } from './scratch.js';
export { simulateVerilog } from './simulate.js';
export type { SimulationOptions, SimulationResult, Simulator } from './simulate.js';
export type { SourceFile } from './sources.js';
