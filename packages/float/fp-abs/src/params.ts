import type { ParamsOf } from '@ip/core';
import { bitPorts, checkedFormat, controlParams, controlPins, floatFormatParams } from '@ip/float';
import { floatPort, latencyParam, oneBit, statusPortsParam, vendorParams } from '@ip/float';
import type { FloatFormat, OperatorConfig } from '@ip/float';

export const statusPorts = ['zero', 'nan', 'overflow', 'underflow', 'division_by_zero'] as const;

export const params = {
  ...floatFormatParams,
  latency: latencyParam('0'),
  ...controlParams,
  statusPorts: {
    ...statusPortsParam(statusPorts),
    doc: 'The status bits to carry through, each from its name and _in',
  },
  ...vendorParams('altfp_abs'),
};

export type Status = (typeof statusPorts)[number];
export type AbsParams = ParamsOf<typeof params>;
export type AbsConfig = AbsParams & OperatorConfig & { readonly format: FloatFormat };
export type AbsOperands = Readonly<{ data: bigint } & Partial<Record<`${Status}_in`, bigint>>>;

export function derive(given: AbsParams): AbsConfig {
  const format = checkedFormat(given);
  const carried = statusPorts.filter((name) => given.statusPorts.includes(name));
  const sources = carried.map((name) => `${name}_in`);
  return {
    ...given,
    format,
    latency: given.latency ?? 0,
    signature: {
      ...controlPins(given),
      inputs: { data: floatPort(format), ...bitPorts(sources, { ...oneBit, fallback: 0n }) },
      outputs: { result: floatPort(format), ...bitPorts(carried) },
    },
  };
}
