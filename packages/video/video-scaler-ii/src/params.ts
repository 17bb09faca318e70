import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';
import {
  alignment,
  filterParams,
  noBlanking,
  phaseDivisor,
  runtimeCoefficients,
  shareCoefficients,
} from '@ip/scaling';
import type { FilterLimits } from '@ip/scaling';
import { runtimeControl } from '@ip/video';

export const smallestSide = 20;

const side = (usual: number, doc: string): Param<number> =>
  int({ min: smallestSide, max: 4096, default: usual, doc });

const limits: FilterLimits = {
  taps: { min: 4, max: 64, default: 8 },
  phases: { min: 1, max: 256, default: 16 },
  integerBits: { min: 0, max: 32, default: 1 },
  fractionBits: { min: 1, max: 32, default: 7 },
  banks: { min: 1, max: 32, default: 1 },
  filters: ['lanczos2', 'lanczos3'],
};

export const params = {
  width: side(1920, 'Pixels in a row of the input or, with runtimeControl, the most'),
  height: side(1080, 'Rows of the input, or the most'),
  outputWidth: side(1920, 'Pixels in a row of the output, or the most'),
  outputHeight: side(1080, 'Rows of the output, or the most'),
  bitsPerSample: int({ min: 4, max: 20, default: 10, doc: 'Bits in a sample' }),
  planesInParallel: int({ min: 1, max: 4, default: 2, doc: 'Samples in a beat' }),
  planesInSequence: int({ min: 1, max: 4, default: 1, doc: 'Beats in a pixel' }),
  chroma422: flag({
    default: true,
    doc: 'With two planes: the first is Cb and Cr in turn, which are scaled apart',
  }),
  algorithm: choice(['bilinear', 'polyphase'], {
    default: 'polyphase',
    doc: 'How an output pixel is made from the input pixels round it',
  }),
  alignment,
  phaseDivisor: phaseDivisor('output'),
  ...filterParams('horizontal', limits),
  ...filterParams('vertical', limits),
  preservedFractionBits: int({
    min: 0,
    max: 32,
    default: 0,
    doc: 'Bits below the point that a sample keeps between the two filters',
  }),
  runtimeControl,
  runtimeCoefficients,
  shareCoefficients,
  alwaysDownscale: flag({
    default: false,
    doc: 'Saves a line memory; rows that are added are then wrong',
  }),
  noBlanking,
  extraPipelining: flag({ default: false, doc: 'Puts a register after every adder' }),
};

export type ScalerIIParams = ParamsOf<typeof params>;
