/** @module @ip/scaling */
export { positionsOf, type Position, type Resize } from './model/positions.js';
export * from './params.js';
export * from './parts.js';
export { scalerMap, type Addresses, type ScalerConfig, type TableAddresses } from './registers.js';
export { bilinear, directions, nearest } from './scaling.js';
export type { Direction, Filter, Method, Scaling, Table, TableFilter } from './scaling.js';
export { builtInTable, type FilterName } from './tables/built-in.js';
export type { GivenTable } from './tables/files.js';
export * from './writes.js';
