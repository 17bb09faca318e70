import { elementaryFunctions, type ElementaryOperands } from '@ip/elementary';
import { ieeeSignals, quietNanOf, withSign, type Signals } from '@ip/float';
import { mux, type Builder, type Signal } from '@ip/hdl';
import type { LogConfig } from './params.js';

export function circuit(
  m: Builder,
  config: LogConfig,
  { data }: Signals<ElementaryOperands>,
): Record<string, Signal> {
  const { format } = config;
  const logarithm = elementaryFunctions.log.circuit(m, config, data);
  if (config.specialCases === 'ieee') return ieeeSignals(logarithm);
  return {
    ...ieeeSignals(logarithm),
    result: mux(data.msb, withSign(format, true, quietNanOf(format)), logarithm.bits),
    nan: logarithm.isNan.or(data.msb),
  };
}
