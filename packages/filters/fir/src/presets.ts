import type { FirParams } from './params.js';

/** A windowed half-band: every other tap is zero. */
const halfBand = [
  55, 0, -279, 0, 903, 0, -2511, 0, 10_024, 16_384, 10_024, 0, -2511, 0, 903, 0, -279, 0, 55,
];

/** Sixteen bits in and out, with the taps above at a gain of exactly one. */
const sixteenBitHalfBand = {
  coefficients: halfBand,
  coefficientScaling: 'none',
  coefficientWidth: 16,
  symmetry: 'symmetric',
  band: 2,
  inputWidth: 16,
  outputWidth: 16,
  outputLsbRounding: 'convergent',
  outputMsbRounding: 'saturate',
} as const;

export const presets: Record<string, Partial<FirParams>> = {
  'half-band-decimator': { ...sixteenBitHalfBand, decimation: 2 },
  'half-band-interpolator': { ...sixteenBitHalfBand, interpolation: 2, clocksPerSample: 2 },
  // One multiplier for both channels, from 48 to 12 kHz.
  'stereo-audio-decimator': {
    coefficientWidth: 16,
    scalePowerOfTwo: true,
    inputWidth: 16,
    outputWidth: 16,
    outputLsbRounding: 'convergent',
    outputMsbRounding: 'saturate',
    channels: 2,
    decimation: 4,
    clocksPerSample: 32,
    backpressure: true,
  },
};
