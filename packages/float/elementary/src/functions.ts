import type { ElementaryFunction } from './function.js';

/** Every function, by its name. */
export const elementaryFunctions = {} satisfies Record<string, ElementaryFunction>;

export type ElementaryName = keyof typeof elementaryFunctions;
