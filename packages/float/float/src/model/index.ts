export * from './arithmetic.js';
export * from './compare.js';
export * from './convert.js';
export * from './decimal.js';
export * from './encoding.js';
export * from './round.js';
