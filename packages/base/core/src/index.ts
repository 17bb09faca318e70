/** @module @ip/core */
export { Mismatch } from '@ip/bench';
export { ParameterRefusal, Refusal } from '@ip/common';
export type * from './chart.js';
export * from './configured.js';
export * from './core.js';
export type * from './declaration.js';
export * from './engine.js';
export type * from './error-rate.js';
export type * from './packet-link.js';
export * from './params.js';
export * from './preview.js';
export type * from './registers.js';
export { checkedValue, parameterFileText, valuesOfFile, type Values } from './resolve.js';
export * from './verify.js';
export type * from './wrapper.js';
