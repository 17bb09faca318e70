import { ParameterRefusal } from '@ip/common';
import { peakGain } from '@ip/filter';
import type { Band, FilterType } from './bands.js';
import { checkWhole, designLimits, Rate, type Design, type RateOptions } from './design.js';
import { measure } from './measure.js';
import { bandsBetween, type Edges } from './specification.js';

export type ExistingOptions = RateOptions & Partial<Omit<Edges, 'type'>>;

function bandsFrom({ passband, stopband }: ExistingOptions, rate: Rate): Band[] {
  if (passband === undefined && stopband === undefined) return [];
  if (passband === undefined || stopband === undefined) {
    const missing = passband === undefined ? 'passband' : 'stopband';
    throw new ParameterRefusal(missing, 'give the edges of both kinds of band, or of neither');
  }
  const passEdges = [passband].flat();
  const passesDc = passEdges[0]! < [stopband].flat()[0]!;
  const types: FilterType[] = passesDc ? ['lowpass', 'bandstop'] : ['highpass', 'bandpass'];
  return bandsBetween({ type: types[passEdges.length === 1 ? 0 : 1]!, passband, stopband }, rate);
}

/**
 * Taps from elsewhere as a design, to be measured or quantised. Its 0 dB is midway through the
 * passband's ripple or, where no edges are given, the peak.
 */
export function existingDesign(taps: readonly number[], options: ExistingOptions = {}): Design {
  checkWhole('taps', taps.length, 1, designLimits.taps);
  const rate = new Rate(options);
  const bands = bandsFrom(options, rate);
  const peak = peakGain(taps);
  if (!(peak > 0 && Number.isFinite(peak))) {
    throw new ParameterRefusal('coefficients', 'they must be finite, and not all zero');
  }
  const [low, high] = measure({ taps, bands, gain: peak }).passbandDb ?? [0, 0];
  const gain = (peak * (10 ** (low / 20) + 10 ** (high / 20))) / 2;
  const { interpolation, filterRate } = rate;
  return { taps, bands, gain, interpolation, filterRate, warnings: [] };
}
