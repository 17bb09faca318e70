// What the cores of trigonometric functions share.
import type { Random } from '@ip/common';
import { int } from '@ip/core';
import { mostCircularExponentWidth } from './circular/approaches.js';
import { elementaryParams, randomElementaryParams } from './family.js';
import type { ElementaryParamShape, ElementaryParams } from './family.js';

export function trigonometricParams(defaultLatency: string): ElementaryParamShape {
  const max = mostCircularExponentWidth;
  return {
    ...elementaryParams(defaultLatency),
    exponentWidth: int({ min: 3, max, default: 8, doc: 'Bits in the exponent' }),
  };
}

export function randomTrigonometricParams(random: Random): Omit<ElementaryParams, 'rounding'> {
  const exponentWidth = random.int(3, mostCircularExponentWidth);
  return { ...randomElementaryParams(random), exponentWidth };
}
