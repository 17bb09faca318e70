import { circuitOptionsOf, guideOverflowSignal, ieeeSignals, multiplyCircuit } from '@ip/float';
import type { Signals } from '@ip/float';
import { concat, type Builder, type Signal } from '@ip/hdl';
import type { MultConfig, MultOperands } from './params.js';

export function circuit(
  m: Builder,
  config: MultConfig,
  { dataa, datab, rm }: Signals<MultOperands>,
): Record<string, Signal> {
  const dedicatedMultiplier = config.dedicatedMultiplier !== 'no';
  const options = { ...circuitOptionsOf(config, rm), dedicatedMultiplier };
  const product = multiplyCircuit(m, options, dataa, datab);
  if (config.specialCases === 'ieee') return ieeeSignals(product);
  return {
    ...ieeeSignals(product),
    result: concat(dataa.msb.xor(datab.msb), product.bits.truncate(dataa.width - 1)),
    overflow: guideOverflowSignal(product),
  };
}
