import { ParameterRefusal } from '@ip/common';
import { flag, type ParamsOf } from '@ip/core';
import { checkedFormat, conditional, controlParams, controlPins, flagsParam } from '@ip/float';
import { floatFormatParams, floatPort, ifApplies, latencyParam, roundingParams } from '@ip/float';
import { statusOutputs, statusPortsParam, vendorParams } from '@ip/float';
import type { FloatFormat, OperatorConfig } from '@ip/float';

export const statusPorts = ['aeb', 'aneb', 'agb', 'ageb', 'alb', 'aleb', 'unordered'] as const;

export const params = {
  ...floatFormatParams,
  latency: latencyParam('3'),
  subnormals: { ...roundingParams.subnormals, doc: 'Whether subnormal operands count as zero' },
  ...controlParams,
  flags: flagsParam,
  signaling: conditional(
    flag({ default: false, doc: 'With flags: any NaN is invalid, not only a signalling one' }),
  ),
  statusPorts: statusPortsParam(statusPorts),
  ...vendorParams('altfp_compare'),
};

export type CompareParams = ParamsOf<typeof params>;
export type CompareConfig = CompareParams & OperatorConfig & { readonly format: FloatFormat };
export type CompareOperands = Readonly<{ dataa: bigint; datab: bigint }>;

export function derive(given: CompareParams, isSet: (name: string) => boolean): CompareConfig {
  if (given.statusPorts.length === 0 && !given.flags) {
    const reason = `found none, which leaves no output; keep one of ${statusPorts.join(', ')}`;
    throw new ParameterRefusal('statusPorts', reason);
  }
  const format = checkedFormat(given);
  return {
    ...given,
    format,
    latency: given.latency ?? 3,
    signaling: ifApplies(given, isSet)('signaling', given.flags, 'with flags'),
    signature: {
      ...controlPins(given),
      inputs: { dataa: floatPort(format), datab: floatPort(format) },
      outputs: statusOutputs(statusPorts, given),
    },
  };
}
