import { ParameterRefusal, quoted } from '@ip/common';
import { coefficientLimits } from '@ip/filter';
import type { Band } from './bands.js';

export const designLimits = {
  /** For methods that are a formula. */
  taps: coefficientLimits.taps,
  /** For Remez, least squares and the search. */
  optimisedTaps: 4096,
  width: 32,
  attenuationDb: 180,
  bands: 64,
  /** The narrowest band, and the narrowest gap, as a fraction of the sample rate. */
  bandWidth: 1e-5,
} as const;

export interface RateOptions {
  /** The input rate in Hz. Without it, frequencies are fractions of the rate. */
  readonly sampleRate?: number;
  /** Frequencies then refer to this many times the input rate, and the taps grow by as much. */
  readonly interpolation?: number;
}

/** Real taps, and what they were meant to do. */
export interface Design {
  readonly taps: readonly number[];
  /** In fractions of the rate that the taps run at, with gains relative to `gain`. */
  readonly bands: readonly Band[];
  /** The gain of the taps that counts as 0 dB. */
  readonly gain: number;
  readonly interpolation: number;
  /** The rate that the taps run at, in Hz: the input rate times `interpolation`. */
  readonly filterRate: number | undefined;
  readonly warnings: readonly string[];
}

export function checkWhole(name: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  const allowed = `a whole number from ${min} to ${max}`;
  throw new ParameterRefusal(name, `found ${value}, but it must be ${allowed}`);
}

export function checkRange(name: string, value: number, min: number, max: number): void {
  if (value >= min && value <= max) return;
  throw new ParameterRefusal(name, `found ${value}, but it must be from ${min} to ${max}`);
}

export function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  const allowed = `one of ${choices.join(', ')}`;
  throw new ParameterRefusal(name, `found ${quoted(String(value))}, but it must be ${allowed}`);
}

/** Converts between the user's frequencies and fractions of the rate that the taps run at. */
export class Rate {
  readonly interpolation: number;
  readonly filterRate: number | undefined;

  constructor({ sampleRate, interpolation = 1 }: RateOptions) {
    checkWhole('interpolation', interpolation, 1, 128);
    if (sampleRate !== undefined) checkRange('sampleRate', sampleRate, 1e-6, 1e15);
    this.interpolation = interpolation;
    this.filterRate = sampleRate === undefined ? undefined : sampleRate * interpolation;
  }

  fraction(name: string, frequency: number): number {
    const fraction = frequency / (this.filterRate ?? 1);
    if (fraction >= 0 && fraction <= 0.5) return fraction;
    const cure = this.filterRate === undefined ? '; to use Hz, give the sample rate' : '';
    const allowed = `from 0 to ${this.text(0.5)}, half of the sample rate`;
    throw new ParameterRefusal(name, `found ${frequency}, but it must be ${allowed}${cure}`);
  }

  text(fraction: number): string {
    const value = Number((fraction * (this.filterRate ?? 1)).toPrecision(6));
    return this.filterRate === undefined ? String(value) : `${value} Hz`;
  }

  /** A design from taps of unity gain, which makes up for the zeros that interpolation stuffs. */
  design(taps: readonly number[], bands: readonly Band[], warnings: string[] = []): Design {
    const { interpolation, filterRate } = this;
    // Adding 0 turns -0 into 0.
    const scaled = taps.map((tap) => tap * interpolation + 0);
    return { taps: scaled, bands, gain: interpolation, interpolation, filterRate, warnings };
  }
}
