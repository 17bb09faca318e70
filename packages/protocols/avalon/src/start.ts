import type { Builder } from '@ip/hdl';

/** Options that start a register at `value`: in reset or, if its domain has none, at power-up. */
export function startingAt<V>(m: Builder, value: V): { reset?: V; initial?: V } {
  return m.domain.clocking.reset === undefined ? { initial: value } : { reset: value };
}
