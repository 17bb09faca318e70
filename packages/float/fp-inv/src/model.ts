import { arithmeticOf, floatReciprocal, ieeeResults, type ArithmeticResults } from '@ip/float';
import type { InvConfig, InvOperands } from './params.js';

/** The guide's special cases are those of IEEE 754. */
export function compute(config: InvConfig, { data, rm }: InvOperands): ArithmeticResults {
  return ieeeResults(config.format, floatReciprocal(arithmeticOf(config, rm), data));
}
