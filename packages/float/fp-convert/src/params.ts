import { ParameterRefusal } from '@ip/common';
import { choice, flag, int, type ParamsOf } from '@ip/core';
import {
  arithmeticParams,
  checkedFormat,
  conditional,
  controlPins,
  e4m3,
  f32,
  f64,
} from '@ip/float';
import { fixedPort, floatFormatParams, floatPort, ifApplies, roundingPort } from '@ip/float';
import { specialCasesOf, statusOutputs, vendorParams, withoutDefault } from '@ip/float';
import type { ArithmeticConfig, Encoding, FloatFormat } from '@ip/float';

export const statusPorts = ['overflow', 'underflow', 'nan'] as const;

export const operations = [
  'intToFloat',
  'floatToInt',
  'floatToFloat',
  'fixedToFloat',
  'floatToFixed',
] as const;

const shared = arithmeticParams(statusPorts, '6, but for floatToFloat 2 from f32 and otherwise 3');

export const params = {
  operation: choice(operations, {
    default: 'intToFloat',
    doc: 'exponentWidth and mantissaWidth give its float, or for floatToFloat its source',
  }),
  ...shared,
  statusPorts: conditional({
    ...shared.statusPorts,
    doc: 'From a float: the one-bit outputs to keep',
  }),
  fixedWidth: conditional(
    int({ min: 4, max: 128, default: 32, doc: 'Bits in the integer or fixed-point word' }),
  ),
  fractionWidth: conditional(
    int({ min: -128, max: 128, default: 0, doc: 'Bits of the fixed-point word below its point' }),
  ),
  signed: conditional(
    flag({ default: true, doc: "Whether the integer or fixed-point word is two's complement" }),
  ),
  outputExponentWidth: {
    ...withoutDefault(floatFormatParams.exponentWidth),
    doc: "For floatToFloat: bits in the result's exponent; by default 11 from f32, and otherwise 8",
  },
  outputMantissaWidth: {
    ...withoutDefault(floatFormatParams.mantissaWidth),
    doc: "For floatToFloat: bits in the result's fraction; by default 52 from f32, and otherwise 23",
  },
  e4m3: flag({ default: false, doc: "The float is OCP's 8-bit E4M3, which has no infinity" }),
  outputE4m3: conditional(flag({ default: false, doc: 'For floatToFloat: the result is E4M3' })),
  saturate: conditional(
    flag({ default: false, doc: 'An E4M3 result that overflows is 448, not NaN' }),
  ),
  ...vendorParams('altfp_convert'),
};

export type ConvertParams = ParamsOf<typeof params>;
export type ConvertOperands = Readonly<{ dataa: bigint; rm?: bigint }>;

type NumberEncoding = Exclude<Encoding, { kind: 'code' }>;

export type ConvertConfig = ConvertParams &
  Omit<ArithmeticConfig, 'statusPorts'> & {
    readonly source: NumberEncoding;
    readonly target: NumberEncoding;
  };

type IsSet = (name: string) => boolean;

type WidthNames =
  | readonly ['exponentWidth', 'mantissaWidth']
  | readonly ['outputExponentWidth', 'outputMantissaWidth'];

function formatOf(
  given: ConvertParams,
  isSet: IsSet,
  names: WidthNames,
  byDefault: FloatFormat,
): FloatFormat {
  const [exponentWidth, mantissaWidth] = names.map((name, index) => {
    const usual = index === 0 ? byDefault.exponentWidth : byDefault.mantissaWidth;
    const width = isSet(name) ? given[name]! : usual;
    if (byDefault !== e4m3 || width === usual) return width;
    throw new ParameterRefusal(name, `found ${width}, but for E4M3 it must be ${usual}`);
  }) as [number, number];
  return byDefault === e4m3 ? e4m3 : checkedFormat({ exponentWidth, mantissaWidth }, names);
}

/** Unsets the parameters that the operation does not have. */
function applicable(given: ConvertParams, isSet: IsSet): ConvertParams {
  const { operation } = given;
  const betweenFloats = operation === 'floatToFloat';
  const fromFloat = operation.startsWith('float');
  const givesE4m3 = betweenFloats ? given.outputE4m3 === true : !fromFloat && given.e4m3;
  // These two say what is so in any case.
  const isTrueAnyway = (name: string): boolean =>
    (name === 'fractionWidth' && given.fractionWidth === 0 && !betweenFloats) ||
    (name === 'statusPorts' && given.statusPorts?.length === 0);

  const kept = ifApplies(given, (name) => isSet(name) && !isTrueAnyway(name));
  const [withWord, toFloats] = ['to an integer or fixed-point word', 'to floatToFloat'];
  return {
    ...given,
    statusPorts: kept('statusPorts', fromFloat, 'to an operation from a float'),
    fixedWidth: kept('fixedWidth', !betweenFloats, withWord),
    fractionWidth: kept(
      'fractionWidth',
      /fixed/i.test(operation),
      'to fixedToFloat and floatToFixed',
    ),
    signed: kept('signed', !betweenFloats, withWord),
    outputExponentWidth: kept('outputExponentWidth', betweenFloats, toFloats),
    outputMantissaWidth: kept('outputMantissaWidth', betweenFloats, toFloats),
    outputE4m3: kept('outputE4m3', betweenFloats, toFloats),
    saturate: kept('saturate', givesE4m3, 'to an E4M3 result'),
  };
}

export function derive(all: ConvertParams, isSet: IsSet): ConvertConfig {
  const given = applicable(all, isSet);
  const { operation, fixedWidth = 0, fractionWidth = 0, signed = true } = given;
  const format = formatOf(
    given,
    isSet,
    ['exponentWidth', 'mantissaWidth'],
    given.e4m3 ? e4m3 : f32,
  );
  const isF32 = format.exponentWidth === 8 && format.mantissaWidth === 23;
  const usualOutput = given.outputE4m3 === true ? e4m3 : isF32 ? f64 : f32;
  const output =
    operation === 'floatToFloat'
      ? formatOf(given, isSet, ['outputExponentWidth', 'outputMantissaWidth'], usualOutput)
      : undefined;

  const other =
    output === undefined
      ? fixedPort({ width: fixedWidth, fractionWidth, signed })
      : floatPort(output);
  const [source, target] = operation.startsWith('float')
    ? [floatPort(format), other]
    : [other, floatPort(format)];
  const status = statusOutputs(statusPorts, { ...given, statusPorts: given.statusPorts ?? [] });
  return {
    ...given,
    exponentWidth: format.exponentWidth,
    mantissaWidth: format.mantissaWidth,
    outputExponentWidth: output?.exponentWidth,
    outputMantissaWidth: output?.mantissaWidth,
    latency: given.latency ?? (output === undefined ? 6 : isF32 ? 2 : 3),
    specialCases: specialCasesOf(given),
    format,
    source,
    target,
    signature: {
      ...controlPins(given),
      inputs: { dataa: source, ...roundingPort(given) },
      outputs: { result: target, ...status },
    },
  };
}
