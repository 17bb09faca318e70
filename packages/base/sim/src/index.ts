/** @module @ip/sim */
export { SimulationError } from './failure.js';
export type { SimulatedMemory } from './memory.js';
export { Simulator, type PokeValue, type RunOptions, type SimulatorOptions } from './simulator.js';
export { textWaveform, type TextWaveform } from './waveform.js';
