import { frequencyResponse } from '@ip/filter';
import { flatBand, gainAt, isStopband, type Band } from './bands.js';
import type { Design, Rate } from './design.js';
import { magnitudeAt } from './linear-phase.js';
import { turningPoints, withInnerEnds, type Sample } from './peaks.js';

/** What taps achieve. A figure is undefined where there is no band to take it in. */
export interface Measurement {
  /** From the lowest to the highest point of the passbands. */
  readonly rippleDb: number | undefined;
  /** Those two points, relative to the wanted gain. */
  readonly passbandDb: readonly [number, number] | undefined;
  /** From the largest wanted gain down to the highest point of the stopbands. */
  readonly attenuationDb: number | undefined;
  /** The highest point outside the bands, if it stands above all that is within them. */
  readonly overshoot: { readonly frequency: number; readonly gainDb: number } | undefined;
}

/** Stops at -400 dB, so that an exact zero is still a number. */
export const decibels = (gain: number): number => 20 * Math.log10(Math.max(gain, 1e-20));

const highest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b));
const lowest = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b));

/** A relative error means nothing where the wanted gain reaches zero. */
const isPassband = (band: Band): boolean => band.gainFrom * band.gainTo > 0;

function gapsBetween(bands: readonly Band[]): Band[] {
  const starts = [0, ...bands.map((band) => band.to)];
  return starts
    .map((from, index) => flatBand(from, bands[index]?.from ?? 0.5, 0))
    .filter(({ from, to }) => to > from);
}

/** Judges taps at the band edges, and at every peak and trough that a dense grid shows. */
export function measure(design: Pick<Design, 'taps' | 'bands' | 'gain'>): Measurement {
  const { taps, bands, gain } = design;
  const { frequencies, magnitudes } = frequencyResponse(taps, Math.max(1024, 16 * taps.length));
  const step = frequencies[1]!;

  const extremes = (band: Band, wanted: (frequency: number) => number = () => 1): Sample[] => {
    const curve = (frequency: number): number =>
      magnitudeAt(taps, frequency) / (gain * wanted(frequency));
    const samples = [{ frequency: band.from, value: curve(band.from) }];
    for (let bin = Math.floor(band.from / step + 1.01); bin + 0.01 < band.to / step; bin++) {
      const frequency = frequencies[bin]!;
      samples.push({ frequency, value: magnitudes[bin]! / (gain * wanted(frequency)) });
    }
    samples.push({ frequency: band.to, value: curve(band.to) });
    return turningPoints(withInnerEnds(samples, curve), curve);
  };
  const levels = (samples: Sample[]): number[] => samples.map(({ value }) => decibels(value));

  const passband = bands
    .filter(isPassband)
    .flatMap((band) => levels(extremes(band, (frequency) => Math.abs(gainAt(band, frequency)))));
  const stopband = bands.filter(isStopband).flatMap((band) => levels(extremes(band)));
  const wanted = bands.flatMap((band) => [Math.abs(band.gainFrom), Math.abs(band.gainTo)]);
  const topDb = decibels(highest([0, ...wanted]) > 0 ? highest(wanted) : 1);

  const outside = bands.length === 0 ? [] : gapsBetween(bands).flatMap((gap) => extremes(gap));
  const peak = outside.reduce((a, b) => (b.value > a.value ? b : a), { frequency: 0, value: 0 });
  const ceilingDb = highest([topDb + highest([0, ...passband]), ...stopband]) + 0.01;
  const gainDb = decibels(peak.value);

  const hasPassband = passband.length > 0;
  return {
    rippleDb: hasPassband ? highest(passband) - lowest(passband) : undefined,
    passbandDb: hasPassband ? [lowest(passband), highest(passband)] : undefined,
    attenuationDb: stopband.length > 0 ? topDb - highest(stopband) : undefined,
    overshoot: gainDb > ceilingDb ? { frequency: peak.frequency, gainDb } : undefined,
  };
}

/** Says so if taps of unity gain peak where no band constrains them. */
export function overshootWarnings(taps: number[], bands: readonly Band[], rate: Rate): string[] {
  const { overshoot } = measure({ taps, bands, gain: 1 });
  if (overshoot === undefined) return [];
  const peak = `${overshoot.gainDb.toFixed(2)} dB at ${rate.text(overshoot.frequency)}`;
  return [
    `the gain peaks at ${peak}, where no band constrains it; narrow that gap or use fewer taps`,
  ];
}
