import { circuitOptionsOf, classify, fixedToFloatCircuit, floatToFixedCircuit } from '@ip/float';
import { floatToFloatCircuit, ieeeSignals, type Signals } from '@ip/float';
import { concat, mux, uint, type Builder, type Signal } from '@ip/hdl';
import type { ConvertConfig, ConvertOperands } from './params.js';

export function circuit(
  m: Builder,
  config: ConvertConfig,
  { dataa, rm }: Signals<ConvertOperands>,
): Record<string, Signal> {
  const { source, target, saturate = false } = config;
  const options = { ...circuitOptionsOf(config, rm), saturate };
  const followsGuide = config.specialCases === 'guide';
  if (source.kind === 'fixed') {
    return ieeeSignals(fixedToFloatCircuit(m, { ...options, from: source.format }, dataa));
  }

  if (target.kind === 'float') {
    const converted = floatToFloatCircuit(m, { ...options, to: target.format }, dataa);
    // The operand tells, since an E4M3 result is never infinite.
    const { isInfinite } = classify(m.scope('source'), options, dataa);
    const overflow = converted.overflow.or(isInfinite.and(followsGuide));
    return { ...ieeeSignals(converted), overflow };
  }

  const word = floatToFixedCircuit(m, { ...options, to: target.format }, dataa);
  return {
    result: mux(word.isNan.and(followsGuide), 0, word.bits),
    overflow: word.outOfRange,
    underflow: word.belowOneLsb,
    nan: word.isNan,
    flags: concat(word.invalid, uint(3).zero, word.inexact),
  };
}
