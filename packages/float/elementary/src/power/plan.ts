// a^b is 2^y with y = b log2 |a|. As y's whole part is lost to the exponent, the logarithm needs
// that many bits more than the format has.
import { clog2 } from '@ip/common';
import type { FloatFormat } from '@ip/float';
import { powerOfTwoPlan, type Alignment } from '../exponential/plan.js';
import { planLogarithm, type LogarithmPlan } from '../logarithm/plan.js';
import { perFormat } from '../plan/remembered.js';
import { fractionWidthFor } from '../plan/widths.js';

export interface PowerPlan extends Alignment {
  readonly logarithm: LogarithmPlan;
  /** The bits of the logarithm, after its leading 1, that are multiplied by b. */
  readonly factorFraction: number;
}

/** Bits for every whole b at which a^b can be exact, unless a is a power of two: 3^b must fit. */
export function countWidthOf({ mantissaWidth }: FloatFormat): number {
  return clog2(mantissaWidth + 1);
}

export const powerPlan = perFormat((options): PowerPlan => {
  const { mantissaWidth } = options.format;
  const { inputError, reach } = powerOfTwoPlan(options);
  const allowed = inputError / reach;
  const factorFraction = fractionWidthFor(allowed / 3);
  return {
    logarithm: planLogarithm(options, {
      base: 2,
      fractionWidth: mantissaWidth,
      relativeError: allowed - 2 ** -factorFraction,
    }),
    factorFraction,
    productFraction: mantissaWidth + factorFraction,
    // The product of the two significands is from 1 to 4.
    leastExponent: -mantissaWidth - 2,
    mostExponent: clog2(reach) - 1,
  };
});
