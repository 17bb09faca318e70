export * from './files.js';
export * from './values.js';
