import { arithmeticOf, floatAdd, floatSubtract, ieeeResults, infinityOverflows } from '@ip/float';
import type { ArithmeticResults } from '@ip/float';
import type { AddSubConfig, AddSubOperands } from './params.js';

export function operationOf(
  { direction }: AddSubConfig,
  { add_sub }: AddSubOperands,
): typeof floatAdd {
  const adds = direction === 'variable' ? add_sub === 1n : direction === 'add';
  return adds ? floatAdd : floatSubtract;
}

export function compute(config: AddSubConfig, operands: AddSubOperands): ArithmeticResults {
  const { dataa, datab, rm } = operands;
  const sum = operationOf(config, operands)(arithmeticOf(config, rm), dataa, datab);
  return (config.specialCases === 'guide' ? infinityOverflows : ieeeResults)(config.format, sum);
}
