import { elementaryFunctions, type ElementaryOperands } from '@ip/elementary';
import { classify, guideOverflowSignal, ieeeSignals, oneOf, type Signals } from '@ip/float';
import type { Builder, Signal } from '@ip/hdl';
import type { ExpConfig } from './params.js';

export function circuit(
  m: Builder,
  config: ExpConfig,
  { data }: Signals<ElementaryOperands>,
): Record<string, Signal> {
  const power = elementaryFunctions.exp.circuit(m, config, data);
  if (config.specialCases === 'ieee') return ieeeSignals(power);

  const { sign, isNormal, isInfinite } = classify(m.scope('data'), config, data);
  const hasNoEffect = m.name('hasNoEffect', isNormal.and(power.bits.eq(oneOf(config.format))));
  return {
    ...ieeeSignals(power),
    overflow: guideOverflowSignal(power),
    underflow: power.underflow.or(hasNoEffect),
    zero: isInfinite.and(sign),
  };
}
