import { range, type Random } from '@ip/common';
import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';
import { bitsPerSample, nominalSizeParams, numberList, outputStepParams } from '@ip/video';
import { planeLayout, randomOutputStepParams, randomSize, runtimeControl } from '@ip/video';
import { conversionNames } from './conversions.js';

const derived = 'by default as the values need';

const signFlag = (what: string): Param<boolean | undefined> => ({
  ...flag({ default: false, doc: `${what} have a sign bit; ${derived}` }),
  default: undefined,
});

export const params = {
  ...nominalSizeParams,
  bitsPerSample,
  planeLayout,
  conversion: choice(['custom', ...conversionNames], {
    default: 'computerRgbToYcbcrSd',
    doc: 'A ready-made matrix; custom if coefficients or summands are given',
  }),
  coefficients: numberList({
    length: { min: 9, max: 9 },
    doc: 'A0, B0, C0, A1 ... C2: output 0 from inputs 0, 1 and 2, and so on',
  }),
  summands: numberList({
    length: { min: 3, max: 3 },
    doc: 'S0, S1, S2, in steps of an input sample; by default 0',
  }),
  fractionBits: int({ min: 0, max: 34, default: 8, doc: 'Of coefficients and summands' }),
  coefficientSigned: signFlag('Coefficients'),
  coefficientIntegerBits: int({ min: 0, max: 16, doc: `Without the sign; ${derived}` }),
  summandSigned: signFlag('Summands'),
  summandIntegerBits: int({ min: 0, max: 22, doc: `Without the sign; ${derived}` }),
  ...outputStepParams,
  runtimeControl,
};

export type CscParams = ParamsOf<typeof params>;

export function randomParams(random: Random): Partial<CscParams> {
  const bits = random.pick([4, 8, 10, random.int(4, 20)]);
  const [isCustom, hasSlave] = [random.chance(0.6), random.chance(0.5)];
  const numbers = (count: number, size: number): number[] =>
    range(count).map(() => (size * random.int(-600, 1000)) / 1000);
  return {
    ...randomSize(random),
    bitsPerSample: bits,
    planeLayout: random.pick(['parallel', 'sequential']),
    ...(isCustom
      ? { coefficients: numbers(9, 1), summands: numbers(3, 2 ** (bits - 2)) }
      : { conversion: random.pick(conversionNames) }),
    fractionBits: random.int(3, hasSlave ? 29 - bits : random.pick([12, 34])),
    ...randomOutputStepParams(random, bits, { isUnsigned: !isCustom }),
    runtimeControl: hasSlave,
  };
}
