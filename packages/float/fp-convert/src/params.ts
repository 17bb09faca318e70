import { choice, type ParamsOf } from '@ip/core';
import { arithmeticParams, controlPins, conversionOperations } from '@ip/float';
import { conversionParams, deriveConversion, ifApplies, roundingPort } from '@ip/float';
import { specialCasesOf, statusOutputs, vendorParams, withoutDefault } from '@ip/float';
import type { ArithmeticConfig, Conversion } from '@ip/float';

export const statusPorts = ['overflow', 'underflow', 'nan'] as const;

export const operations = conversionOperations;

const shared = arithmeticParams(statusPorts, '6, but for floatToFloat 2 from f32 and otherwise 3');

export const params = {
  operation: choice(operations, {
    default: 'intToFloat',
    doc: 'exponentWidth and mantissaWidth give its float, or for floatToFloat its source',
  }),
  ...shared,
  statusPorts: withoutDefault({
    ...shared.statusPorts,
    doc: 'From a float: the one-bit outputs to keep; by default all',
  }),
  ...conversionParams,
  ...vendorParams('altfp_convert'),
};

export type ConvertParams = ParamsOf<typeof params>;
export type ConvertOperands = Readonly<{ dataa: bigint; rm?: bigint }>;

export type ConvertConfig = ConvertParams & Conversion & Omit<ArithmeticConfig, 'statusPorts'>;

export function derive(given: ConvertParams, isSet: (name: string) => boolean): ConvertConfig {
  const { operation } = given;
  // An empty list says what is so in any case.
  const wanted = { statusPorts: given.statusPorts ?? statusPorts };
  const kept = ifApplies(wanted, (name) => isSet(name) && wanted.statusPorts.length > 0);
  const chosen = kept('statusPorts', operation.startsWith('float'), 'to an operation from a float');

  const conversion = deriveConversion(operation, given, isSet);
  const { format, source, target } = conversion;
  const isF32 = format.exponentWidth === 8 && format.mantissaWidth === 23;
  const status = statusOutputs(statusPorts, { ...given, statusPorts: chosen ?? [] });
  return {
    ...given,
    ...conversion,
    statusPorts: chosen,
    latency: given.latency ?? (operation !== 'floatToFloat' ? 6 : isF32 ? 2 : 3),
    specialCases: specialCasesOf(given),
    signature: {
      ...controlPins(given),
      inputs: { dataa: source, ...roundingPort(given) },
      outputs: { result: target, ...status },
    },
  };
}
