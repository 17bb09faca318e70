import { elementaryFunctions, type ElementaryOperands } from '@ip/elementary';
import { classify, ieeeSignals, type Signals } from '@ip/float';
import { concat, mux, type Builder, type Signal } from '@ip/hdl';
import type { InvSqrtConfig } from './params.js';

export function circuit(
  m: Builder,
  config: InvSqrtConfig,
  { data }: Signals<ElementaryOperands>,
): Record<string, Signal> {
  const root = elementaryFunctions.invSqrt.circuit(m, config, data);
  if (config.specialCases === 'ieee') return ieeeSignals(root);

  const { sign, isInfinite } = classify(m.scope('data'), config, data);
  // A NaN's fraction has only its top bit set, so the rest are clear already.
  const low = root.bits.truncate(config.mantissaWidth - 1);
  const high = root.bits.slice(data.width - 2, low.width);
  return {
    ...ieeeSignals(root),
    result: concat(sign, mux(isInfinite, 0, high), low),
    zero: isInfinite,
    nan: root.isNan.and(isInfinite.not()),
  };
}
