/** @module @ip/rapidio */
export * from './bench/user.js';
export * from './files/demo.js';
export * from './model/index.js';
export * from './params.js';
export * from './rtl/air-bus.js';
export * from './rtl/boundary.js';
export * from './rtl/link-layer.js';
export { clearedBy, firstOf, oneByOne, plusOneIf, pulseOf } from './rtl/parts.js';
export * from './rtl/ports.js';
export { addresses } from './rtl/registers.js';
