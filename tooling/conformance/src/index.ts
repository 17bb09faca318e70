export * from './parameters.js';
export * from './simulation.js';
export * from './verilog.js';
export * from './vhdl.js';
