import { circuitOptionsOf, classify, divideCircuit, ieeeSignals, type Signals } from '@ip/float';
import type { Builder, Signal } from '@ip/hdl';
import type { DivConfig, DivOperands } from './params.js';

export function circuit(
  m: Builder,
  config: DivConfig,
  { dataa, datab, rm }: Signals<DivOperands>,
): Record<string, Signal> {
  const { architecture, optimize = 'speed' } = config;
  const options = { ...circuitOptionsOf(config, rm), architecture, optimize };
  const quotient = divideCircuit(m, options, dataa, datab);
  if (config.specialCases === 'ieee') return ieeeSignals(quotient);

  const dividend = classify(m.scope('dividend'), options, dataa);
  const divisor = classify(m.scope('divisor'), options, datab);
  const isNanOverZero = m.name('isNanOverZero', dividend.isNan.and(divisor.isZero));
  return { ...ieeeSignals(quotient), division_by_zero: quotient.divideByZero.or(isNanOverZero) };
}
