import { range } from '@ip/common';
import { choice, flag, int, real, type ParamsOf } from '@ip/core';
import { coefficientsParam } from '@ip/filter';

/** A 37-tap low-pass to an eighth of the sample rate: a sinc, cut off square, with unity gain. */
function defaultLowPass(): number[] {
  // Sines of whole eighths of a turn, spelled out so that the zeros are exact.
  const sines = [0, Math.SQRT1_2, 1, Math.SQRT1_2, 0, -Math.SQRT1_2, -1, -Math.SQRT1_2];
  const sinc = range(37)
    .map((tap) => Math.abs(tap - 18))
    .map((offset) => (offset === 0 ? 0.25 : sines[offset % 8]! / (Math.PI * offset)));
  const sum = sinc.reduce((a, b) => a + b);
  return sinc.map((tap) => tap / sum);
}

const ramBits = { min: 0, max: 2 ** 31 };

export const params = {
  coefficients: coefficientsParam({
    default: defaultLowPass(),
    doc: 'The taps, or several banks of them; the first meets the newest sample',
  }),
  coefficientWidth: int({ min: 2, max: 32, default: 8, doc: 'Bits in a quantised tap' }),
  coefficientFractionBits: int({ min: 0, max: 32, default: 0, doc: 'Fraction bits of a tap' }),
  coefficientScaling: choice(['auto', 'none'], {
    default: 'auto',
    doc: 'auto makes the largest tap fill the width; none takes the values as they are',
  }),
  scalePowerOfTwo: flag({ default: false, doc: 'Lowers the factor of auto to a power of two' }),
  coefficientRounding: choice(['nearest', 'towardZero'], {
    default: 'nearest',
    doc: 'How a scaled tap becomes whole; nearest sends ties away from zero',
  }),
  symmetry: choice(['none', 'symmetric', 'antisymmetric'], {
    default: 'none',
    doc: 'Lets mirrored taps share a multiplier',
  }),
  band: int({
    min: 1,
    max: 5,
    default: 1,
    doc: 'Above 1, taps a multiple of this from the centre are zero and cost nothing',
  }),

  inputWidth: int({ min: 1, max: 32, default: 8, doc: 'Bits in an input sample' }),
  inputFractionBits: int({ min: 0, max: 31, default: 0, doc: 'Fraction bits of an input sample' }),
  inputSigned: flag({ default: true, doc: "Whether input samples are two's complement" }),

  interpolation: int({ min: 1, max: 128, default: 1, doc: 'Multiplies the sample rate' }),
  decimation: int({ min: 1, max: 128, default: 1, doc: 'Divides the sample rate' }),
  decimationPhase: int({ min: 0, max: 127, default: 0, doc: 'Which of those outputs is kept' }),
  channels: int({ min: 1, max: 128, default: 1, doc: 'Signals that are filtered apart' }),

  clocksPerSample: int({
    min: 1,
    max: 1_000_000,
    default: 1,
    doc: 'Clocks between input samples of one channel; more clocks need fewer multipliers',
  }),
  samplesPerClock: int({
    min: 1,
    max: 64,
    default: 1,
    doc: 'Input samples of one channel on each clock',
  }),
  clockRate: real({ min: 1e-6, max: 1e6, doc: 'In MHz; with inputRate, sets the two above' }),
  inputRate: real({ min: 1e-6, max: 1e6, doc: 'Input samples of one channel, in MHz' }),

  outputWidth: int({ min: 1, max: 78, doc: 'Picks the two drops below for this many bits' }),
  outputLsbDrop: int({ min: 0, max: 77, default: 0, doc: 'Low bits dropped from the exact sum' }),
  outputMsbDrop: int({ min: 0, max: 77, default: 0, doc: 'High bits dropped from the exact sum' }),
  outputLsbRounding: choice(['truncate', 'round', 'halfUp', 'convergent'], {
    default: 'truncate',
    doc: 'truncate floors; the others go to nearest, with ties away from zero, up, or to even',
  }),
  outputMsbRounding: choice(['truncate', 'saturate'], {
    default: 'truncate',
    doc: 'Whether a result beyond the output range wraps or is clamped',
  }),

  backpressure: flag({ default: false, doc: 'Adds the ready ports and an output FIFO' }),
  resetClearsHistory: flag({ default: true, doc: 'Whether old samples count as 0 after a reset' }),
  coefficientAccess: choice(['none', 'read', 'write', 'readWrite'], {
    default: 'none',
    doc: 'Adds a bus, on a clock of its own, to read or reload the taps',
  }),
  baseAddress: int({ min: 0, max: 2 ** 31, default: 0, doc: 'The address of the first tap' }),

  delayRamThreshold: int({
    ...ramBits,
    default: 20,
    doc: 'A delay of more bits than this, and 3 or more deep, is built in RAM',
  }),
  dualPortRamThreshold: int({
    ...ramBits,
    default: 1280,
    doc: 'A RAM of more bits than this asks for block RAM, not LUT RAM',
  }),
  largeRamThreshold: int({
    ...ramBits,
    default: 1_000_000,
    doc: 'A RAM of more bits than this asks for the largest kind of block',
  }),
  hardMultiplierThreshold: int({
    min: -1,
    max: 1_000_000,
    default: -1,
    doc: 'A product of at most this many LUTs is built from adders; -1 for none',
  }),
  pipelineLevel: int({ min: 0, max: 3, default: 1, doc: 'More registers, for a faster clock' }),
};

export type FirParams = ParamsOf<typeof params>;
