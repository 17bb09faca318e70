/** @module @ip/wasm */
export type { Code, CodeType, F64, I32, I64, Statement, V128, ValueType } from './code.js';
export * from './control.js';
export * from './module.js';
export * from './scalar.js';
export * from './simd.js';
