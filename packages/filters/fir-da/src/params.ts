import { choice, flag, int, numberFromText, type Param, type ParamsOf } from '@ip/core';
import { coefficientsParam } from '@ip/filter';
import * as z from 'zod/mini';
import { defaultTaps } from './default-taps.js';
import { filterTypes } from './filter-types.js';

export const tapLimits = { min: 2, max: 1024 } as const;

const clocksPerSample: Param<number | 'serial' | 'parallel'> = {
  schema: z.union([z.enum(['serial', 'parallel']), z.int().check(z.gte(1))]),
  doc: 'Clocks for one pass through the tables; fewer clocks take more copies of them',
  allowed: 'serial, parallel, or a whole number of clocks from 1',
  choices: 'serial, parallel, or one of validClocksPerSample',
  default: 'serial',
  fromText: (text) => numberFromText(text.trim().toLowerCase()),
};

export const params = {
  filterType: choice(filterTypes, { default: 'singleRate', doc: 'The structure to build' }),
  coefficients: coefficientsParam({
    default: defaultTaps.none,
    doc: 'The complete set of integer taps; the first meets the newest sample',
  }),
  taps: int({ ...tapLimits, doc: 'If set, the number of coefficients is checked against it' }),
  coefficientWidth: int({ min: 1, max: 32, default: 16, doc: 'Bits in a tap' }),
  coefficientSigned: flag({ default: true, doc: "Whether taps are two's complement" }),
  symmetry: choice(['none', 'symmetric', 'antisymmetric'], {
    default: 'none',
    doc: 'Lets mirrored taps share a table input; half-band and Hilbert types imply theirs',
  }),
  inputWidth: int({ min: 1, max: 32, default: 16, doc: 'Bits in an input sample' }),
  inputSigned: flag({ default: true, doc: "Whether input samples are two's complement" }),

  channels: int({ min: 1, max: 8, default: 1, doc: 'Signals that take turns; single rate only' }),
  rateChange: int({
    min: 1,
    max: 8,
    default: 1,
    doc: 'The factor of a decimator or an interpolator; 2 for the half-band ones',
  }),
  zeroPacking: int({
    min: 1,
    max: 8,
    default: 1,
    doc: 'Samples from one tap to the next: 2 or more for the interpolated type, else 1',
  }),
  clocksPerSample,

  registerOutput: flag({ default: true, doc: 'Holds the output between pulses of RDY' }),
  optimizeCoefficients: flag({
    default: false,
    doc: 'Trims the tables and the output to what these taps need',
  }),
  reloadable: flag({ default: false, doc: 'Adds COEF_LD, LD_WE and LD_DIN, to load new taps' }),
  hasReset: flag({ default: false, doc: 'Adds RST, which restarts control and keeps the history' }),
  hasChannelSelect: flag({
    default: false,
    doc: 'Adds SEL_I and SEL_O; true by default where there are several channels',
  }),
  delayRamThreshold: int({
    min: 0,
    max: 2 ** 31,
    default: 256,
    doc: 'Delay lines 8 or more clocks long go into RAM if together they hold more bits than this',
  }),
};

export type FirDaParams = ParamsOf<typeof params>;
