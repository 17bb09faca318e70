import { ParameterRefusal } from '@ip/common';
import { checkBands, edgesOf, flatBand, gainsOf, isStopband } from './bands.js';
import type { Band, FilterType } from './bands.js';
import { checkRange, designLimits, Rate, type Design, type RateOptions } from './design.js';
import { magnitudeAt } from './linear-phase.js';
import { measure } from './measure.js';

export interface Edges {
  readonly type: FilterType;
  /** One edge, or two, rising, for band-pass and band-stop. */
  readonly passband: number | readonly number[];
  readonly stopband: number | readonly number[];
}

export interface Specification extends Edges, RateOptions {
  /** Peak to peak: the passband stays within half of this either side of 0 dB. */
  readonly rippleDb: number;
  /** The stopband stays this far below 0 dB. */
  readonly attenuationDb: number;
}

const orders: Record<FilterType, string> = {
  lowpass: 'passband < stopband',
  highpass: 'stopband < passband',
  bandpass: 'stopband < passband < passband < stopband',
  bandstop: 'passband < stopband < stopband < passband',
};

export function bandsBetween({ type, passband, stopband }: Edges, rate: Rate): Band[] {
  const pass = edgesOf(type, 'passband', passband, rate);
  const stop = edgesOf(type, 'stopband', stopband, rate);
  const bands = gainsOf(type).map((gain, index) => {
    const edges = gain === 1 ? pass : stop;
    return flatBand(edges[index - 1] ?? 0, edges[index] ?? 0.5, gain);
  });
  const edges = bands.flatMap(({ from, to }) => [from, to]).slice(1, -1);
  if (edges.some((edge, index) => index > 0 && edge <= edges[index - 1]!)) {
    const found = edges.map((edge) => rate.text(edge)).join(', ');
    const rule = `the edges of a ${type} filter go ${orders[type]}`;
    throw new ParameterRefusal('stopband', `${rule}, but in that order they are ${found}`);
  }
  for (const band of bands) checkBands(isStopband(band) ? 'stopband' : 'passband', [band], rate);
  checkBands('stopband', bands, rate);
  return bands;
}

/** A checked specification. */
export class Target {
  readonly rate: Rate;
  readonly bands: readonly Band[];
  /** The bands for Remez, weighted so that an error of 1 just meets the specification. */
  readonly weighted: readonly Band[];
  /** The narrowest transition, which sets the length. */
  readonly transition: number;

  constructor(readonly specification: Specification) {
    const { rippleDb, attenuationDb } = specification;
    checkRange('rippleDb', rippleDb, 1e-6, 12);
    checkRange('attenuationDb', attenuationDb, 10, designLimits.attenuationDb);
    this.rate = new Rate(specification);
    const bands = (this.bands = bandsBetween(specification, this.rate));
    this.transition = Math.min(...bands.slice(1).map(({ from }, at) => from - bands[at]!.to));

    const [low, high] = [10 ** (-rippleDb / 40), 10 ** (rippleDb / 40)];
    this.weighted = bands.map((band) =>
      isStopband(band)
        ? { ...band, weight: 10 ** (attenuationDb / 20) }
        : flatBand(band.from, band.to, (low + high) / 2, 2 / (high - low)),
    );
  }

  /** The worst error as a multiple of what is allowed; infinite if a transition overshoots. */
  errorOf(design: Design): number {
    const { passbandDb, attenuationDb, overshoot } = measure(design);
    if (overshoot !== undefined) return Infinity;
    const { gainFrom, weight } = this.weighted.find((band) => !isStopband(band))!;
    return Math.max(
      10 ** ((this.specification.attenuationDb - attenuationDb!) / 20),
      ...passbandDb!.map((level) => weight * Math.abs(10 ** (level / 20) - gainFrom)),
    );
  }

  isMetBy(design: Design): boolean {
    return this.survivesProbes(design) && this.errorOf(design) <= 1;
  }

  /** Most candidates fail at one of a few frequencies, which spares measuring them. */
  private survivesProbes({ taps, gain }: Design): boolean {
    const steps = 64;
    return this.weighted.every(({ from, to, gainFrom, weight }) => {
      for (let step = 0; step <= steps; step++) {
        const found = magnitudeAt(taps, from + ((to - from) * step) / steps) / gain;
        if (weight * Math.abs(found - gainFrom) > 1) return false;
      }
      return true;
    });
  }
}
