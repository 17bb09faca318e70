import type { FloatFormat } from '@ip/float';

/**
 * What the relative errors of a chain of steps may add up to, for a faithful result. It is a little
 * under 2^-(mantissaWidth + 2), which leaves room for their products.
 */
export function faithfulError({ mantissaWidth }: FloatFormat): number {
  const bound = 2 ** -(mantissaWidth + 2);
  return bound * (1 - bound);
}
