import { clog2, range } from '@ip/common';
import FFT from 'fft.js';

export interface Response {
  /** Evenly from 0 to 0.5, as fractions of the sample rate. */
  readonly frequencies: number[];
  readonly magnitudes: number[];
}

/** The gain at `points` frequencies or more: by default, enough to find each ripple's peak. */
export function frequencyResponse(
  taps: readonly number[],
  points = Math.max(512, 8 * taps.length),
): Response {
  const size = 2 ** clog2(Math.max(2 * points, taps.length, 4));
  const padded = new Float64Array(size);
  padded.set(taps);
  const spectrum = new Float64Array(2 * size);
  new FFT(size).realTransform(spectrum, padded);

  const bins = range(size / 2 + 1);
  return {
    frequencies: bins.map((bin) => bin / size),
    magnitudes: bins.map((bin) => Math.hypot(spectrum[2 * bin]!, spectrum[2 * bin + 1]!)),
  };
}

/** The largest gain at any frequency. */
export function peakGain(taps: readonly number[]): number {
  return frequencyResponse(taps).magnitudes.reduce((most, gain) => Math.max(most, gain), 0);
}
