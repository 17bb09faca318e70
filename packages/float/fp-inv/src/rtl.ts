import { circuitOptionsOf, ieeeSignals, reciprocalCircuit, type Signals } from '@ip/float';
import type { Builder, Signal } from '@ip/hdl';
import type { InvConfig, InvOperands } from './params.js';

export function circuit(
  m: Builder,
  config: InvConfig,
  { data, rm }: Signals<InvOperands>,
): Record<string, Signal> {
  return ieeeSignals(reciprocalCircuit(m, circuitOptionsOf(config, rm), data));
}
