export * from './beats.js';
export * from './decoder.js';
export * from './encoder.js';
export * from './frames.js';
export * from './pipeline.js';
export * from './ports.js';
export * from './raster.js';
export * from './repack.js';
