import type { Signals } from '@ip/float';
import type { Builder, Signal } from '@ip/hdl';
import type { AbsConfig, AbsOperands } from './params.js';

export function circuit(
  _: Builder,
  { statusPorts }: AbsConfig,
  inputs: Signals<AbsOperands>,
): Record<string, Signal> {
  const { data } = inputs;
  const carried = statusPorts.map((name) => [name, inputs[`${name}_in`]!] as const);
  return {
    ...Object.fromEntries(carried),
    result: data.truncate(data.width - 1).extend(data.width),
  };
}
