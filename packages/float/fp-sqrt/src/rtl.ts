import { circuitOptionsOf, guideOverflowSignal, ieeeSignals, sqrtCircuit } from '@ip/float';
import type { Signals } from '@ip/float';
import { concat, mux, type Builder, type Signal } from '@ip/hdl';
import type { SqrtConfig, SqrtOperands } from './params.js';

export function circuit(
  m: Builder,
  config: SqrtConfig,
  { data, rm }: Signals<SqrtOperands>,
): Record<string, Signal> {
  const root = sqrtCircuit(m, circuitOptionsOf(config, rm), data);
  if (config.specialCases === 'ieee') return ieeeSignals(root);
  const size = root.bits.truncate(data.width - 1);
  return {
    ...ieeeSignals(root),
    result: concat(data.msb, mux(root.isNan, size.type.max, size)),
    overflow: guideOverflowSignal(root),
  };
}
