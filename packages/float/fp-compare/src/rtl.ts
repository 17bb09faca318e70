import { compareCircuit, type Signals } from '@ip/float';
import type { Builder, Signal } from '@ip/hdl';
import type { CompareConfig, CompareOperands } from './params.js';

export function circuit(
  m: Builder,
  { format, subnormals, signaling = false }: CompareConfig,
  { dataa, datab }: Signals<CompareOperands>,
): Record<string, Signal> {
  const options = { format, subnormals, signaling };
  const { less, equal, greater, unordered, invalid } = compareCircuit(m, options, dataa, datab);
  return {
    aeb: equal,
    aneb: equal.not(),
    agb: greater,
    ageb: greater.or(equal),
    alb: less,
    aleb: less.or(equal),
    unordered,
    flags: invalid.bits.shl(4),
  };
}
