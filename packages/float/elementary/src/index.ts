/** @module @ip/elementary */
export { mostCircularExponentWidth } from './circular/approaches.js';
export * from './family.js';
export type * from './function.js';
export * from './functions.js';
export * from './model/evaluate.js';
export * from './model/results.js';
export * from './operands.js';
export * from './plan/constant-product.js';
export * from './plan/polynomial.js';
export * as precise from './precise/functions.js';
export { Real, type RealLike } from './precise/real.js';
export { constantProductCircuit, polynomialCircuit } from './rtl/evaluate.js';
export * from './rtl/round.js';
export * from './trigonometric-family.js';
