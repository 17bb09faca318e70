import { exponentials } from './exponential/index.js';
import type { ElementaryFunction } from './function.js';
import { logarithmOfOnePlus, logarithms } from './logarithm/index.js';
import { power } from './power/index.js';

/** Every function, by its name. */
export const elementaryFunctions = {
  exp: exponentials.e,
  exp2: exponentials[2],
  exp10: exponentials[10],
  log: logarithms.e,
  log2: logarithms[2],
  log10: logarithms[10],
  log1p: logarithmOfOnePlus,
  pow: power,
} satisfies Record<string, ElementaryFunction>;

export type ElementaryName = keyof typeof elementaryFunctions;
