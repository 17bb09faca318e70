import { arithmeticOf, floatMultiply, ieeeResults, infinityOverflows } from '@ip/float';
import { isNegative, withSign, type ArithmeticResults } from '@ip/float';
import type { MultConfig, MultOperands } from './params.js';

export function compute(config: MultConfig, { dataa, datab, rm }: MultOperands): ArithmeticResults {
  const { format } = config;
  const product = floatMultiply(arithmeticOf(config, rm), dataa, datab);
  if (config.specialCases === 'ieee') return ieeeResults(format, product);
  // Even a NaN has the sign of a product.
  const result = withSign(format, isNegative(format, dataa ^ datab), product.bits);
  return { ...infinityOverflows(format, product), result };
}
