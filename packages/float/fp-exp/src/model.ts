import { elementaryFunctions, type ElementaryOperands } from '@ip/elementary';
import { asBit, classOf, ieeeResults, infinityOverflows, oneOf } from '@ip/float';
import type { ArithmeticResults } from '@ip/float';
import type { ExpConfig } from './params.js';

export function compute(config: ExpConfig, { data }: ElementaryOperands): ArithmeticResults {
  const { format } = config;
  const power = elementaryFunctions.exp.model(config, data);
  if (config.specialCases === 'ieee') return ieeeResults(format, power);

  const results = infinityOverflows(format, power);
  const kind = classOf(format, data);
  // To the guide, an operand too small to move the result from 1 has underflowed too.
  const hasNoEffect = kind === 'normal' && power.bits === oneOf(format);
  return {
    ...results,
    underflow: results.underflow | asBit(hasNoEffect),
    zero: results.zero & asBit(kind === 'infinite'),
  };
}
