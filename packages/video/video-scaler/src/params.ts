import { range } from '@ip/common';
import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';
import {
  alignment,
  filterParams,
  noBlanking,
  phaseDivisor,
  runtimeCoefficients,
  shareCoefficients,
} from '@ip/scaling';
import type { FilterLimits, FilterName } from '@ip/scaling';
import { planeParams, runtimeControl, sizeLimits, sizeParams } from '@ip/video';

const limits = (leastFractionBits: number): FilterLimits => ({
  taps: { min: 3, max: 16, default: 4 },
  phases: { min: 2, max: 256, default: 16 },
  integerBits: { min: 0, max: 15, default: 1 },
  fractionBits: { min: leastFractionBits, max: 15, default: 7 },
  banks: { min: 1, max: 6, default: 2 },
  filters: ['lanczos1', ...range(11).map((index): FilterName => `lanczos${index + 2}`)],
});

const symmetric = (): Param<boolean> =>
  flag({ default: false, doc: 'Stores half of the phases, and mirrors them for the rest' });

export const params = {
  ...sizeParams('the input or, with runtimeControl, the largest', { width: 1024, height: 768 }),
  outputWidth: int({
    ...sizeLimits,
    default: 640,
    doc: 'Pixels in a row of the output, or the most',
  }),
  outputHeight: int({ ...sizeLimits, default: 480, doc: 'Rows of the output, or the most' }),
  ...planeParams,
  algorithm: choice(['nearest', 'bilinear', 'bicubic', 'polyphase'], {
    default: 'polyphase',
    doc: 'How an output pixel is made from the input pixels round it',
  }),
  alignment,
  phaseDivisor: phaseDivisor('max'),
  ...filterParams('horizontal', limits(0)),
  horizontalSymmetric: symmetric(),
  ...filterParams('vertical', limits(3)),
  verticalSymmetric: symmetric(),
  intermediateBits: int({
    min: 3,
    max: 32,
    doc: 'Bits in a sample between the two filters; by default one more than bitsPerSample',
  }),
  runtimeControl,
  runtimeCoefficients,
  shareCoefficients,
  noBlanking,
};

export type ScalerParams = ParamsOf<typeof params>;
