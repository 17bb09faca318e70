export * from './fields.js';
export * from './memory.js';
export * from './motion-adaptive.js';
export * from './shared-reads.js';
export * from './simple.js';
export { highQualitySteps } from './high-quality.js';
export { standardSteps } from './standard.js';
