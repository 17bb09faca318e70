import { arithmeticOf, classOf, floatDivide, ieeeResults, type ArithmeticResults } from '@ip/float';
import type { DivConfig, DivOperands } from './params.js';

export function compute(config: DivConfig, { dataa, datab, rm }: DivOperands): ArithmeticResults {
  const { format, subnormals, specialCases } = config;
  const results = ieeeResults(format, floatDivide(arithmeticOf(config, rm), dataa, datab));
  const isNanOverZero =
    classOf(format, dataa) === 'nan' && classOf(format, datab, subnormals) === 'zero';
  return specialCases === 'guide' && isNanOverZero ? { ...results, division_by_zero: 1n } : results;
}
