export * from './kernel.js';
export * from './model.js';
export * from './params.js';
export * from './rtl.js';
