import { arithmeticOf, floatSqrt, ieeeResults, infinityOverflows, signBit } from '@ip/float';
import type { ArithmeticResults } from '@ip/float';
import type { SqrtConfig, SqrtOperands } from './params.js';

export function compute(config: SqrtConfig, { data, rm }: SqrtOperands): ArithmeticResults {
  const { format } = config;
  const root = floatSqrt(arithmeticOf(config, rm), data);
  if (config.specialCases === 'ieee') return ieeeResults(format, root);
  const results = infinityOverflows(format, root);
  // The guide's NaN is all ones below the operand's sign.
  return results.nan === 1n ? { ...results, result: data | (signBit(format) - 1n) } : results;
}
