import { arcsineOrArccosine, arctangent, arctangent2 } from './angle/index.js';
import { circularFunction } from './circular/index.js';
import { exponentials } from './exponential/index.js';
import type { ElementaryFunction } from './function.js';
import { hypotenuse } from './hypotenuse/index.js';
import { logarithmOfOnePlus, logarithms } from './logarithm/index.js';
import { power } from './power/index.js';
import { cubeRoot, inverseSquareRoot } from './root/index.js';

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
  invSqrt: inverseSquareRoot,
  cbrt: cubeRoot,
  hypot3: hypotenuse,
  sin: circularFunction({ name: 'sin', scaleByPi: false }),
  cos: circularFunction({ name: 'cos', scaleByPi: false }),
  tan: circularFunction({ name: 'tan', scaleByPi: false }),
  asin: arcsineOrArccosine('asin', 'radians'),
  acos: arcsineOrArccosine('acos', 'radians'),
  atan: arctangent('radians'),
  atan2: arctangent2('radians'),
  sinPi: circularFunction({ name: 'sin', scaleByPi: true }),
  cosPi: circularFunction({ name: 'cos', scaleByPi: true }),
  tanPi: circularFunction({ name: 'tan', scaleByPi: true }),
  asinPi: arcsineOrArccosine('asin', 'scaled'),
  acosPi: arcsineOrArccosine('acos', 'scaled'),
  atanPi: arctangent('scaled'),
  atan2Pi: arctangent2('scaled'),
} satisfies Record<string, ElementaryFunction>;

export type ElementaryName = keyof typeof elementaryFunctions;
