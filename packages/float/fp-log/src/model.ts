import { elementaryFunctions, type ElementaryOperands } from '@ip/elementary';
import { ieeeResults, isNegative, quietNanOf, withSign, type ArithmeticResults } from '@ip/float';
import type { LogConfig } from './params.js';

export function compute(config: LogConfig, { data }: ElementaryOperands): ArithmeticResults {
  const { format } = config;
  const results = ieeeResults(format, elementaryFunctions.log.model(config, data));
  if (config.specialCases === 'ieee' || !isNegative(format, data)) return results;
  // To the guide -0 is negative too, and the NaN keeps the operand's sign.
  return { ...results, result: withSign(format, true, quietNanOf(format)), nan: 1n };
}
