import type { Symmetry } from '@ip/filter';

/** Windowed designs that fit 12 bits, by the symmetry that the filter type implies. */
export const defaultTaps: Readonly<Record<Symmetry, readonly number[]>> = {
  // A low-pass to an eighth of the sample rate, with a gain of 2^12.
  none: [-5, -22, -51, -44, 84, 370, 731, 985, 985, 731, 370, 84, -44, -51, -22, -5],
  // A half-band, with a gain of 2^11.
  symmetric: [-7, 0, 33, 0, -139, 0, 625, 1024, 625, 0, -139, 0, 33, 0, -7],
  // A Hilbert transformer, with a gain near 2^11.
  antisymmetric: [-15, 0, -66, 0, -279, 0, -1244, 0, 1244, 0, 279, 0, 66, 0, 15],
};
