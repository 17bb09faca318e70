import { elementaryFunctions, type ElementaryOperands } from '@ip/elementary';
import { classOf, ieeeResults, isNegative, withSign, type ArithmeticResults } from '@ip/float';
import type { InvSqrtConfig } from './params.js';

export function compute(config: InvSqrtConfig, { data }: ElementaryOperands): ArithmeticResults {
  const { format } = config;
  const { bits, flags } = elementaryFunctions.invSqrt.model(config, data);
  if (config.specialCases === 'ieee') return ieeeResults(format, { bits, flags });

  // To the guide either infinity gives zero, and every result has the operand's sign.
  const size = classOf(format, data) === 'infinite' ? 0n : bits;
  return ieeeResults(format, { bits: withSign(format, isNegative(format, data), size), flags });
}
