// The parameters of a conversion, for the cores that have one.
import { ParameterRefusal } from '@ip/common';
import { flag, int, type ParamsOf } from '@ip/core';
import { e4m3, f32, f64, type FloatFormat } from '../format.js';
import {
  checkedFormat,
  conditional,
  floatFormatParams,
  ifApplies,
  withoutDefault,
} from './params.js';
import { fixedPort, floatPort, type Encoding } from './signature.js';

export const conversionOperations = [
  'intToFloat',
  'floatToInt',
  'floatToFloat',
  'fixedToFloat',
  'floatToFixed',
] as const;

export type ConversionOperation = (typeof conversionOperations)[number];

export const conversionParams = {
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
  e4m3: conditional(
    flag({ default: false, doc: "The float is OCP's 8-bit E4M3, which has no infinity" }),
  ),
  outputE4m3: conditional(flag({ default: false, doc: 'For floatToFloat: the result is E4M3' })),
  saturate: conditional(
    flag({ default: false, doc: 'An E4M3 result that overflows is 448, not NaN' }),
  ),
};

export type ConversionParams = ParamsOf<typeof floatFormatParams & typeof conversionParams>;
export type NumberEncoding = Exclude<Encoding, { kind: 'code' }>;

export interface Conversion extends ConversionParams {
  /** The float or, between two, the source. */
  readonly format: FloatFormat;
  readonly source: NumberEncoding;
  readonly target: NumberEncoding;
}

type IsSet = (name: string) => boolean;

type WidthNames =
  | readonly ['exponentWidth', 'mantissaWidth']
  | readonly ['outputExponentWidth', 'outputMantissaWidth'];

function formatOf(
  given: ConversionParams,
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
function applicable(
  operation: ConversionOperation,
  given: ConversionParams,
  isSet: IsSet,
): ConversionParams {
  const betweenFloats = operation === 'floatToFloat';
  const fromFloat = operation.startsWith('float');
  const givesE4m3 = (betweenFloats ? given.outputE4m3 : !fromFloat && given.e4m3) === true;
  // An integer has no fraction in any case.
  const isTrueAnyway = (name: string): boolean =>
    name === 'fractionWidth' && given.fractionWidth === 0 && !betweenFloats;

  const kept = ifApplies(given, (name) => isSet(name) && !isTrueAnyway(name));
  const [withWord, toFloats] = ['to an integer or fixed-point word', 'to floatToFloat'];
  return {
    exponentWidth: given.exponentWidth,
    mantissaWidth: given.mantissaWidth,
    e4m3: given.e4m3,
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

/** Settles a conversion's parameters and formats. */
export function deriveConversion(
  operation: ConversionOperation,
  all: ConversionParams,
  isSet: IsSet,
): Conversion {
  const given = applicable(operation, all, isSet);
  const { fixedWidth = 0, fractionWidth = 0, signed = true } = given;
  const format = formatOf(
    given,
    isSet,
    ['exponentWidth', 'mantissaWidth'],
    given.e4m3 === true ? e4m3 : f32,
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
  return {
    ...given,
    exponentWidth: format.exponentWidth,
    mantissaWidth: format.mantissaWidth,
    outputExponentWidth: output?.exponentWidth,
    outputMantissaWidth: output?.mantissaWidth,
    format,
    source,
    target,
  };
}
