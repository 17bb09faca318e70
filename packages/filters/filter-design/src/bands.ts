import { counted, ParameterRefusal, range } from '@ip/common';
import { checkChoice, checkRange, checkWhole, designLimits } from './design.js';
import type { Rate, RateOptions } from './design.js';
import { forcedZeros, type Parity } from './linear-phase.js';

/** A range of frequencies, as fractions of the rate, over which the wanted gain is a line. */
export interface Band {
  readonly from: number;
  readonly to: number;
  readonly gainFrom: number;
  readonly gainTo: number;
  readonly weight: number;
}

export type FilterType = 'lowpass' | 'highpass' | 'bandpass' | 'bandstop';

const gainsByType: Record<FilterType, readonly number[]> = {
  lowpass: [1, 0],
  highpass: [0, 1],
  bandpass: [0, 1, 0],
  bandstop: [1, 0, 1],
};

/** The gain of each band, from DC upwards. */
export function gainsOf(type: FilterType): readonly number[] {
  checkChoice('type', type, Object.keys(gainsByType));
  return gainsByType[type];
}

/** A frequency for each transition of a filter of this type, as fractions. */
export function edgesOf(
  type: FilterType,
  name: string,
  given: number | readonly number[],
  rate: Rate,
): number[] {
  const edges = [given].flat();
  const wanted = gainsOf(type).length - 1;
  if (edges.length === wanted) return edges.map((edge) => rate.fraction(name, edge));
  const takes = counted(wanted, 'frequency', 'frequencies');
  throw new ParameterRefusal(name, `a ${type} filter takes ${takes}, not ${edges.length}`);
}

export function flatBand(from: number, to: number, gain: number, weight = 1): Band {
  return { from, to, gainFrom: gain, gainTo: gain, weight };
}

export function gainAt({ from, to, gainFrom, gainTo }: Band, frequency: number): number {
  if (gainFrom === gainTo) return gainFrom;
  return gainFrom + ((gainTo - gainFrom) * (frequency - from)) / (to - from);
}

export const isStopband = (band: Band): boolean => band.gainFrom === 0 && band.gainTo === 0;

/** Refuses bands that are out of order, touch, or are too narrow to resolve. */
export function checkBands(name: string, bands: readonly Band[], rate: Rate): void {
  const least = designLimits.bandWidth;
  const isTooClose = (from: number, to: number): boolean => !(to - from >= least * 0.999);
  bands.forEach(({ from, to }, index) => {
    const band = `the band from ${rate.text(from)} to ${rate.text(to)}`;
    if (isTooClose(from, to)) {
      const fault = to < from ? 'runs backwards' : `is narrower than ${rate.text(least)}`;
      throw new ParameterRefusal(name, `${band} ${fault}`);
    }
    const before = bands[index - 1];
    if (before !== undefined && isTooClose(before.to, from)) {
      const fault = `${from < before.to ? 'overlaps' : 'touches'} the one before`;
      const cure = `leave a transition of at least ${rate.text(least)}`;
      throw new ParameterRefusal(name, `${band} ${fault}; ${cure}`);
    }
  });
}

/** Refuses gain at a frequency where the length and parity allow none. */
export function checkForcedZeros(bands: readonly Band[], length: number, parity: Parity): void {
  for (const zero of forcedZeros(length, parity)) {
    const band = bands.find(({ from, to }) => from === zero || to === zero);
    if (band === undefined || (zero === 0 ? band.gainFrom : band.gainTo) === 0) continue;
    if (zero === 0) {
      throw new ParameterRefusal('bands', 'antisymmetric taps have no gain at DC; start above 0');
    }
    const reason = `${length} ${parity} taps have no gain at half of the sample rate`;
    throw new ParameterRefusal('taps', `${reason}; use ${length - 1} or ${length + 1}`);
  }
}

export interface BandOptions extends RateOptions {
  readonly taps: number;
  /** The two edges of each band, rising. */
  readonly bands: readonly number[];
  /** The gain of each band. */
  readonly gains?: readonly number[];
  /** In place of `gains`: the gain at each edge, for bands that slope. */
  readonly gainsAtEdges?: readonly number[];
  /** How much the error of each band counts. */
  readonly weights?: readonly number[];
  readonly symmetry?: Parity;
}

function checkCount(name: string, values: readonly number[], count: number, each: string): void {
  if (values.length === count) return;
  const reason = `found ${values.length}, but it takes ${count}, one for each ${each}`;
  throw new ParameterRefusal(name, reason);
}

function edgeGains({ bands, gains, gainsAtEdges }: BandOptions): readonly number[] {
  if ((gains === undefined) === (gainsAtEdges === undefined)) {
    throw new ParameterRefusal('gains', 'give either a gain for each band or one for each edge');
  }
  const name = gains === undefined ? 'gainsAtEdges' : 'gains';
  if (gains === undefined) checkCount(name, gainsAtEdges!, bands.length, 'edge');
  else checkCount(name, gains, bands.length / 2, 'band');

  const values = gainsAtEdges ?? gains!.flatMap((gain) => [gain, gain]);
  for (const gain of values) checkRange(name, gain, -1e6, 1e6);
  if (values.every((gain) => gain === 0)) throw new ParameterRefusal(name, 'all are zero');
  return values;
}

/** The checked bands of a Remez or least-squares design. */
export function bandsOf(options: BandOptions, rate: Rate): Band[] {
  const { taps, symmetry = 'symmetric' } = options;
  checkWhole('taps', taps, 2, designLimits.optimisedTaps);
  checkChoice('symmetry', symmetry, ['symmetric', 'antisymmetric']);
  const edges = options.bands.map((edge) => rate.fraction('bands', edge));
  const count = edges.length / 2;
  if (!Number.isInteger(count) || count < 1 || count > designLimits.bands) {
    const takes = `two for each of 1 to ${designLimits.bands} bands`;
    throw new ParameterRefusal('bands', `found ${counted(edges.length, 'edge')}; give ${takes}`);
  }
  const gains = edgeGains(options);
  const { weights = range(count).fill(1) } = options;
  checkCount('weights', weights, count, 'band');
  for (const weight of weights) checkRange('weights', weight, 1e-12, 1e12);

  const bands = weights.map((weight, index) => ({
    from: edges[2 * index]!,
    to: edges[2 * index + 1]!,
    gainFrom: gains[2 * index]!,
    gainTo: gains[2 * index + 1]!,
    weight,
  }));
  checkBands('bands', bands, rate);
  checkForcedZeros(bands, taps, symmetry);
  return bands;
}
