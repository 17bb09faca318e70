import { ParameterRefusal } from '@ip/common';
import { flatBand } from './bands.js';
import { checkChoice, checkRange, checkWhole, designLimits, Rate } from './design.js';
import type { Design, RateOptions } from './design.js';
import { mirrored, sinc, sinPi } from './linear-phase.js';

export interface PulseOptions extends RateOptions {
  readonly samplesPerSymbol: number;
  /** The filter has spanSymbols × samplesPerSymbol + 1 taps. */
  readonly spanSymbols: number;
  readonly rolloff: number;
  /** What is made 1: the sum of squares, the centre tap, or the gain at DC after interpolation. */
  readonly normalise?: 'energy' | 'peak' | 'gain';
}

const cosPi = (x: number): number => sinPi(x + 0.5);
const sumOf = (values: readonly number[]): number => values.reduce((a, b) => a + b);

function raisedCosineAt(time: number, rolloff: number): number {
  // cos(πx/2) / (1 - x²), written so that nothing is divided by zero at x = 1.
  const x = 2 * rolloff * time;
  return (sinc(time) * (Math.PI / 2) * sinc((1 - x) / 2)) / (1 + x);
}

function rootRaisedCosineAt(time: number, rolloff: number): number {
  // The usual quotient, split into sincs so that neither t = 0 nor t = 1/(4β) is a special case.
  const flat = (1 - rolloff) * sinc((1 - rolloff) * time);
  const early = cosPi(time - 0.25) * sinc(rolloff * time - 0.25);
  const late = cosPi(time + 0.25) * sinc(rolloff * time + 0.25);
  return flat + rolloff * (early + late);
}

function pulse(
  options: PulseOptions,
  normalise: NonNullable<PulseOptions['normalise']>,
  shape: (time: number, rolloff: number) => number,
): Design {
  const { samplesPerSymbol, spanSymbols, rolloff } = options;
  const { interpolation, filterRate } = new Rate(options);
  checkWhole('samplesPerSymbol', samplesPerSymbol, 2, 1024);
  checkWhole('spanSymbols', spanSymbols, 1, 1024);
  checkRange('rolloff', rolloff, 0, 1);
  checkChoice('normalise', normalise, ['energy', 'peak', 'gain']);
  const length = spanSymbols * samplesPerSymbol + 1;
  if (length > designLimits.taps) {
    const reason = `it gives ${length} taps, but the limit is ${designLimits.taps}`;
    throw new ParameterRefusal('spanSymbols', reason);
  }

  const raw = mirrored(length, 'symmetric', (offset) => shape(offset / samplesPerSymbol, rolloff));
  const divisor = {
    energy: Math.sqrt(sumOf(raw.map((tap) => tap * tap))),
    peak: shape(0, rolloff),
    gain: sumOf(raw) / interpolation,
  }[normalise];
  const edge = (excess: number): number => (1 + excess) / (2 * samplesPerSymbol);
  const bands = [flatBand(0, edge(-rolloff), 1), flatBand(edge(rolloff), 0.5, 0)];
  return {
    taps: raw.map((tap) => tap / divisor),
    bands: bands.filter(({ from, to }) => to > from),
    gain: normalise === 'gain' ? interpolation : sumOf(raw) / divisor,
    interpolation,
    filterRate,
    warnings: [],
  };
}

/** Exactly zero at whole symbols from the centre, which by default is 1. */
export function raisedCosine(options: PulseOptions): Design {
  return pulse(options, options.normalise ?? 'peak', raisedCosineAt);
}

/** Of unit energy by default. */
export function rootRaisedCosine(options: PulseOptions): Design {
  return pulse(options, options.normalise ?? 'energy', rootRaisedCosineAt);
}
