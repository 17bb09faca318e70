import { ParameterRefusal } from '@ip/common';
import { checkBands, flatBand } from './bands.js';
import { checkWhole, designLimits, Rate, type Design, type RateOptions } from './design.js';
import { mirrored, type Parity } from './linear-phase.js';
import { equiripple } from './remez/remez.js';
import { windowOf, type WindowOptions } from './windows.js';

export interface HalfBandOptions extends RateOptions {
  /** 3, 7, 11 and so on. */
  readonly taps: number;
  /** Below a quarter of the rate. The stopband mirrors the passband. */
  readonly passbandEdge: number;
}

export interface HilbertOptions extends RateOptions, WindowOptions {
  /** An odd number. */
  readonly taps: number;
  /** Asks for Remez in place of a window. Its two edges must mirror about a quarter of the rate. */
  readonly band?: readonly number[];
}

/** Puts the taps of an even-length filter at the odd distances from a centre, and zeros between. */
function spread(half: readonly number[], length: number, parity: Parity): number[] {
  return mirrored(length, parity, (offset) =>
    offset % 2 === 1 ? half[(half.length + offset - 1) / 2]! : 0,
  );
}

/** An equiripple low-pass whose centre is exactly a half, with exact zeros at every other tap. */
export function halfBand(options: HalfBandOptions): Design {
  const { taps: length } = options;
  const rate = new Rate(options);
  checkWhole('taps', length, 3, designLimits.optimisedTaps);
  if (length % 4 !== 3) {
    const below = length - ((length + 1) % 4);
    const reason = `a half-band filter has 4k + 3, such as ${below} or ${below + 4}, not ${length}`;
    throw new ParameterRefusal('taps', reason);
  }
  const edge = rate.fraction('passbandEdge', options.passbandEdge);
  if (edge >= 0.25) {
    const allowed = `below ${rate.text(0.25)}, a quarter of the sample rate`;
    throw new ParameterRefusal('passbandEdge', `found ${rate.text(edge)}; it must be ${allowed}`);
  }
  const bands = [flatBand(0, edge, 1), flatBand(0.5 - edge, 0.5, 0)];
  checkBands('passbandEdge', bands, rate);

  const half = equiripple((length + 1) / 2, 'symmetric', [flatBand(0, 2 * edge, 0.5)]);
  return rate.design(spread(half, length, 'symmetric').with((length - 1) / 2, 0.5), bands);
}

function equirippleHilbert(length: number, edges: readonly number[], rate: Rate): Design {
  checkWhole('taps', length, 3, designLimits.optimisedTaps);
  const [from = 0, to = 0] = edges.map((edge) => rate.fraction('band', edge));
  if (edges.length !== 2 || from < designLimits.bandWidth || Math.abs(from + to - 0.5) > 1e-9) {
    const rule = `give two edges above 0 that mirror about ${rate.text(0.25)}`;
    throw new ParameterRefusal(
      'band',
      `${rule}, such as ${rate.text(0.05)} and ${rate.text(0.45)}`,
    );
  }
  const bands = [flatBand(from, to, 1)];
  checkBands('band', bands, rate);
  const nonZero = 2 * Math.floor((length + 1) / 4);
  const half = equiripple(nonZero, 'antisymmetric', [flatBand(2 * from, 0.5, 1)]);
  return rate.design(spread(half, length, 'antisymmetric'), bands);
}

/** A 90° phase shifter with exact zeros at every other tap. The tap after the centre is positive. */
export function hilbert(options: HilbertOptions): Design {
  const { taps: length, band } = options;
  const rate = new Rate(options);
  checkWhole('taps', length, 3, designLimits.taps);
  if (length % 2 === 0) {
    throw new ParameterRefusal('taps', `a Hilbert filter has an odd number, not ${length}`);
  }
  if (band !== undefined) {
    if ((options.window ?? options.beta) === undefined)
      return equirippleHilbert(length, band, rate);
    throw new ParameterRefusal('band', 'it asks for Remez, which takes no window');
  }

  const window = windowOf(length, options);
  const taps = mirrored(length, 'antisymmetric', (offset) =>
    offset % 2 === 1 ? (2 / (Math.PI * offset)) * window.at(offset) : 0,
  );
  if (taps.every((tap) => tap === 0)) {
    throw new ParameterRefusal('taps', `the window leaves nothing of ${length} taps; use more`);
  }
  const margin = window.transition / 2;
  return rate.design(taps, margin < 0.25 ? [flatBand(margin, 0.5 - margin, 1)] : []);
}
