export * from './beat-rows.js';
export * from './codec.js';
export * from './connect.js';
export * from './lines.js';
export { beatColumns, markBits, symbolColumns } from './rows.js';
export * from './stimulus.js';
