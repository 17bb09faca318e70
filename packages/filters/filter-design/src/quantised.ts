import { frequencyResponse, isBandZero, quantise, type Symmetry } from '@ip/filter';
import { checkChoice, checkWhole, designLimits, type Design } from './design.js';
import { decibels } from './measure.js';

/** `unity` scales by a power of two, which a shift undoes; `fill` uses the whole width. */
export type Scaling = 'unity' | 'fill';

export interface QuantisedDesign {
  readonly real: Design;
  /** The same with integer taps, whose `gain` is `scale` times as large. */
  readonly quantised: Design;
  readonly width: number;
  readonly scale: number;
}

export function quantiseDesign(
  real: Design,
  width: number,
  scaling: Scaling = 'unity',
): QuantisedDesign {
  checkWhole('width', width, 2, designLimits.width);
  checkChoice('scaling', scaling, ['unity', 'fill']);
  const { banks, scale } = quantise([real.taps], {
    coefficientWidth: width,
    coefficientScaling: 'auto',
    scalePowerOfTwo: scaling === 'unity',
  });
  return { real, quantised: { ...real, taps: banks[0]!, gain: real.gain * scale }, width, scale };
}

/** The symmetry that taps have, and the band (2 for half-band; 1 for none) whose zeros they have. */
export function structureOf(taps: readonly number[]): { symmetry: Symmetry; band: number } {
  const mirrors = (sign: number): boolean =>
    taps.every((tap, index) => tap === sign * taps.at(-1 - index)!);
  const hasZeros = (band: number): boolean =>
    taps.length % 2 === 1 &&
    taps.length > 2 * band &&
    taps.every((tap, index) => tap === 0 || !isBandZero(index, taps.length, band));
  return {
    symmetry: mirrors(1) ? 'symmetric' : mirrors(-1) ? 'antisymmetric' : 'none',
    band: [2, 3, 4, 5].find(hasZeros) ?? 1,
  };
}

export interface ResponsePair {
  /** In Hz if the design has a rate, else fractions. */
  readonly frequencies: number[];
  readonly realDb: number[];
  readonly quantisedDb: number[];
}

/** Both responses on one grid, each relative to its own nominal gain. */
export function compareResponses({ real, quantised }: QuantisedDesign): ResponsePair {
  const points = Math.max(1024, 8 * real.taps.length);
  const before = frequencyResponse(real.taps, points);
  const after = frequencyResponse(quantised.taps, points);
  return {
    frequencies: before.frequencies.map((fraction) => fraction * (real.filterRate ?? 1)),
    realDb: before.magnitudes.map((gain) => decibels(gain / real.gain)),
    quantisedDb: after.magnitudes.map((gain) => decibels(gain / quantised.gain)),
  };
}
