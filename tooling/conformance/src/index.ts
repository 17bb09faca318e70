export * from './parameters.js';
export * from './simulation.js';
export * from './verilog.js';
