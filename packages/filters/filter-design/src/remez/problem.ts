import type { Band } from '../bands.js';
import { forcedZeros, type Parity } from '../linear-phase.js';

/** A response is `factor` times a polynomial in cos(2πf) with `terms` coefficients. */
export interface Problem {
  readonly length: number;
  readonly parity: Parity;
  readonly bands: readonly Band[];
  /** For each band, the frequencies at which the error is judged. */
  readonly spans: readonly (readonly [number, number])[];
  readonly terms: number;
  factor(frequency: number): number;
}

/** A frequency, and the index of the band that it lies in. */
export interface Point {
  readonly frequency: number;
  readonly band: number;
}

export function problemOf(length: number, parity: Parity, bands: readonly Band[]): Problem {
  const zeros = forcedZeros(length, parity);
  const [isZeroAtDc, isZeroAtTop] = [zeros.includes(0), zeros.includes(0.5)];
  // The factor is divided by, so a span stops just short of where it vanishes.
  const spans = bands.map(({ from, to }) => {
    const margin = Math.min(0.01 / length, (to - from) / 4);
    return [
      isZeroAtDc && from === 0 ? margin : from,
      isZeroAtTop && to === 0.5 ? to - margin : to,
    ] as const;
  });
  const factor = (frequency: number): number =>
    (isZeroAtDc ? Math.sin(Math.PI * frequency) : 1) *
    (isZeroAtTop ? Math.cos(Math.PI * frequency) : 1);
  return { length, parity, bands, spans, factor, terms: (length + 1 - zeros.length) / 2 };
}
