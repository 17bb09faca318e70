export * from './dot-product.js';
export * from './figures.js';
export * from './units.js';
