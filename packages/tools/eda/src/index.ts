/** @module @ip/eda */
export { externalEngine } from './engine.js';
export { simulateVhdl, synthesizeVhdl, type VhdlSimulationOptions } from './ghdl.js';
export { lintVerilog } from './lint.js';
export { createScratchFolder, removeScratchFolder, withScratchFolder } from './scratch.js';
export { simulateVerilog } from './simulate.js';
export type { SimulationOptions, SimulationResult, Simulator } from './simulate.js';
export type { SourceFile } from './sources.js';
export { inferBlocks, inspectVerilog } from './inspect.js';
export type { BlockInference, InspectedMemory, Inspection } from './inspect.js';
export { synthTargets } from './families.js';
export type { Area, SynthTarget } from './families.js';
export { synthesize } from './synthesize.js';
export type { SynthesisOptions, SynthesisReport } from './synthesize.js';
export type { ToolChoice } from './toolchain.js';
