import { arithmeticOf, asBit, classOf, fixedToFloat, floatToFixed, floatToFloat } from '@ip/float';
import { ieeeResults, type ArithmeticResults } from '@ip/float';
import type { ConvertConfig, ConvertOperands } from './params.js';

export function compute(config: ConvertConfig, { dataa, rm }: ConvertOperands): ArithmeticResults {
  const { source, target, format, saturate } = config;
  const arithmetic = { ...arithmeticOf(config, rm), saturate };
  if (source.kind === 'fixed') {
    return ieeeResults(format, fixedToFloat({ ...arithmetic, from: source.format }, dataa));
  }

  const kind = classOf(format, dataa);
  const followsGuide = config.specialCases === 'guide';
  if (target.kind === 'float') {
    const { format: to } = target;
    const results = ieeeResults(to, floatToFloat({ ...arithmetic, to }, dataa));
    return followsGuide && kind === 'infinite' ? { ...results, overflow: 1n } : results;
  }

  const word = floatToFixed({ ...arithmetic, to: target.format }, dataa);
  return {
    result: followsGuide && kind === 'nan' ? 0n : word.bits,
    overflow: asBit(word.outOfRange),
    underflow: asBit(word.belowOneLsb),
    nan: asBit(kind === 'nan'),
    flags: BigInt(word.flags),
  };
}
