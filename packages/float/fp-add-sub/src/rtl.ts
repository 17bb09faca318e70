import { addCircuit, circuitOptionsOf, guideOverflowSignal, ieeeSignals } from '@ip/float';
import type { Signals } from '@ip/float';
import { bool, type Builder, type Signal } from '@ip/hdl';
import type { AddSubConfig, AddSubOperands } from './params.js';

export function circuit(
  m: Builder,
  config: AddSubConfig,
  { dataa, datab, add_sub, rm }: Signals<AddSubOperands>,
): Record<string, Signal> {
  const { direction, optimize } = config;
  const subtracts = direction === 'variable' ? add_sub!.msb.not() : bool.of(direction === 'sub');
  const sum = addCircuit(m, { ...circuitOptionsOf(config, rm), optimize }, dataa, datab, subtracts);
  if (config.specialCases === 'ieee') return ieeeSignals(sum);
  return { ...ieeeSignals(sum), overflow: guideOverflowSignal(sum) };
}
