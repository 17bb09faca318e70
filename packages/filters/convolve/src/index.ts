/** @module @ip/convolve */
export { createConvolver } from './convolver.js';
export type { Convolver, ConvolverOptions } from './options.js';
export { createPlainConvolver } from './plain.js';
export { outputRange } from './range.js';
