import { choice, flag, int, type Param, type ParamsOf } from '@ip/core';
import { coefficientsParam } from './coefficients.js';
import type { CoefficientFormat } from './coefficient-text.js';

export const tapLimits = { min: 4, max: 64 } as const;

const ratio = { min: 2, max: 32 };

// It stays unset, so that text which reads differently in the two radixes can be refused.
const coefficientFormat: Param<CoefficientFormat | undefined> = {
  ...choice(['hex', 'decimal'], {
    default: 'hex',
    doc: 'The radix of taps given as text. If unset it is hex, but text in doubt is refused',
  }),
  default: undefined,
};

export const params = {
  filterType: choice(['singleCycle', 'multiCycle', 'decimation', 'interpolation'], {
    default: 'singleCycle',
    doc: 'singleCycle has a multiplier for each tap; the others share them',
  }),
  cycles: int({ ...ratio, doc: 'For multiCycle: periods for each result, 2 if unset' }),
  decimation: int({ ...ratio, doc: 'For decimation: inputs for each output, 2 if unset' }),
  interpolation: int({ ...ratio, doc: 'For interpolation: outputs for each input, 2 if unset' }),

  dataWidth: int({
    min: 4,
    max: 32,
    default: 8,
    doc: 'Bits in a sample and in a tap; if complex, in each part and at most 16',
  }),
  signed: flag({ default: true, doc: "Whether samples and taps are two's complement" }),
  complex: flag({ default: false, doc: 'Whether samples and taps are complex' }),
  complexIo: choice(['parallel', 'serial'], {
    default: 'parallel',
    doc: 'Whether the two parts share a bus or follow each other, real first',
  }),

  taps: int({ ...tapLimits, doc: 'The length; if unset, that of coefficients, or else 16' }),
  coefficients: coefficientsParam,
  coefficientFormat,
  loadable: flag({ default: true, doc: 'Adds coeff and loadc, to load taps at run time' }),
  symmetry: choice(['even', 'odd', 'none'], {
    default: 'even',
    doc: 'even is symmetric, odd antisymmetric; multirate and unsigned filters default to none',
  }),

  outputWidth: int({
    min: 4,
    max: 96,
    doc: 'Bits in a result; below the full width, which is the default, the top ones are kept',
  }),
  rounding: choice(['nearest', 'truncate'], {
    default: 'nearest',
    doc: 'How low bits are dropped: nearest sends ties up, and truncate floors',
  }),
};

export type SerialFirParams = ParamsOf<typeof params>;
