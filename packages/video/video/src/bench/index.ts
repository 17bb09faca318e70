export * from './codec.js';
export * from './connect.js';
export * from './lines.js';
export * from './stimulus.js';
