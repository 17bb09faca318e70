// The sides are put in fixed point, scaled so that the longest is from 1 to 2. Their squares then
// add up to between 1 and 12, and nothing overflows or underflows on the way.
import { faithfulError } from '../plan/faithful.js';
import { perFormat } from '../plan/remembered.js';
import { planRoot, squareRoot, type RootPlan } from '../root/plan.js';

export interface HypotenusePlan {
  /** The bits after the point in the sides, their squares and the normalized sum. */
  readonly fractionWidth: number;
  readonly root: RootPlan;
}

/**
 * What the cuts do to the result, in units of their last bit: √2 for the two shorter sides, and a
 * half for each of the three squares and for the normalized sum.
 */
const CUTS_WEIGHT = 3.5;

export const hypotenusePlan = perFormat(({ format }): HypotenusePlan => {
  const fractionWidth = format.mantissaWidth + 6;
  const error = faithfulError(format) - CUTS_WEIGHT * 2 ** -fractionWidth;
  return { fractionWidth, root: planRoot(squareRoot, fractionWidth, error) };
});
