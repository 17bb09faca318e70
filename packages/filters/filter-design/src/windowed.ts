import { ParameterRefusal } from '@ip/common';
import { checkBands, checkForcedZeros, edgesOf, flatBand, gainsOf } from './bands.js';
import type { FilterType } from './bands.js';
import { checkRange, checkWhole, designLimits, Rate } from './design.js';
import type { Design, RateOptions } from './design.js';
import { amplitudes, mirrored, sinc } from './linear-phase.js';
import { windowOf, type Window, type WindowOptions } from './windows.js';

interface CutoffOptions extends RateOptions {
  readonly type: FilterType;
  /** Where the gain is a half: one frequency, or two for band-pass and band-stop. */
  readonly cutoff: number | readonly number[];
}

export interface WindowedOptions extends CutoffOptions, WindowOptions {
  readonly taps: number;
}

export interface KaiserOptions extends CutoffOptions {
  readonly attenuationDb: number;
  /** The width of each transition, which is centred on its cutoff. */
  readonly transition: number;
}

function windowedSinc(options: CutoffOptions, length: number, window: Window): Design {
  const rate = new Rate(options);
  const edges = [0, ...edgesOf(options.type, 'cutoff', options.cutoff, rate), 0.5];
  const ideal = gainsOf(options.type).map((gain, at) => flatBand(edges[at]!, edges[at + 1]!, gain));
  for (const band of ideal) checkBands('cutoff', [band], rate);
  checkForcedZeros(ideal, length, 'symmetric');

  const passbands = ideal.filter((band) => band.gainFrom === 1);
  const taps = mirrored(length, 'symmetric', (offset) => {
    const lowPass = (cutoff: number): number => 2 * cutoff * sinc(2 * cutoff * offset);
    const tap = passbands.reduce((sum, { from, to }) => sum + lowPass(to) - lowPass(from), 0);
    return tap * window.at(offset);
  });
  const { from, to } = passbands[0]!;
  const unityAt = from === 0 ? 0 : to === 0.5 ? 0.5 : (from + to) / 2;
  const gain = amplitudes(taps, unityAt).symmetric;
  if (Math.abs(gain) < 1e-12) {
    throw new ParameterRefusal('taps', `the window leaves nothing of ${length} taps; use more`);
  }

  const margin = window.transition / 2;
  const bands = ideal
    .map((band) => ({
      ...band,
      from: band.from === 0 ? 0 : band.from + margin,
      to: band.to === 0.5 ? 0.5 : band.to - margin,
    }))
    .filter((band) => band.to > band.from);
  const crowded = `transitions ${rate.text(window.transition)} wide leave no room for a band`;
  const warnings = bands.length < ideal.length ? [`${crowded}; the filter is too short`] : [];
  const unityTaps = taps.map((tap) => tap / gain);
  return rate.design(unityTaps, bands, warnings);
}

/** The ideal response times a window, with unity gain at DC, at half the rate or at band centre. */
export function windowed(options: WindowedOptions): Design {
  checkWhole('taps', options.taps, 2, designLimits.taps);
  return windowedSinc(options, options.taps, windowOf(options.taps, options));
}

/** Kaiser's estimates of length and shape. `transition` is a fraction of the rate. */
export function kaiserOrder(
  attenuationDb: number,
  transition: number,
): { taps: number; beta: number } {
  checkRange('attenuationDb', attenuationDb, 8, 300);
  checkRange('transition', transition, designLimits.bandWidth, 0.5);
  const taps = Math.ceil((attenuationDb - 7.95) / (2.285 * 2 * Math.PI * transition) + 1);
  if (attenuationDb > 50) return { taps, beta: 0.1102 * (attenuationDb - 8.7) };
  const excess = Math.max(0, attenuationDb - 21);
  return { taps, beta: 0.5842 * excess ** 0.4 + 0.07886 * excess };
}

/** A Kaiser-window design, one tap longer than the estimate where an even length cannot work. */
export function kaiser(options: KaiserOptions): Design {
  const transition = new Rate(options).fraction('transition', options.transition);
  const { taps, beta } = kaiserOrder(options.attenuationDb, transition);
  const length = gainsOf(options.type).at(-1) === 1 ? taps | 1 : taps;
  if (length > designLimits.taps) {
    const reason = `it needs ${length} taps, but the limit is ${designLimits.taps}`;
    throw new ParameterRefusal('transition', reason);
  }
  const window = windowOf(length, { window: 'kaiser', beta });
  return windowedSinc(options, length, { ...window, transition });
}
