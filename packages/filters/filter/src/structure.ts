import { ParameterRefusal } from '@ip/common';
import type { Banks } from './coefficients.js';

export type Symmetry = 'none' | 'symmetric' | 'antisymmetric';

/** Refuses integer taps that lack the symmetry declared by `parameter`. */
export function checkSymmetry(banks: Banks, symmetry: Symmetry, parameter = 'symmetry'): void {
  if (symmetry === 'none') return;
  const sign = symmetry === 'symmetric' ? 1 : -1;
  banks.forEach((taps, bank) => {
    const tap = taps.findIndex((value, index) => value !== sign * taps.at(-1 - index)!);
    if (tap < 0) return;
    const mirror = taps.length - 1 - tap;
    const conflict = mirror === tap ? 'the centre must be 0' : `tap ${mirror} is ${taps[mirror]}`;
    const found = `bank ${bank}, tap ${tap} is ${taps[tap]}, but ${conflict}`;
    throw new ParameterRefusal(parameter, `the quantised taps are not ${symmetry}: ${found}`);
  });
}

/** Whether a filter of this band (2 for half-band; 1 for none) has a zero at this tap. */
export function isBandZero(tap: number, taps: number, band: number): boolean {
  const offset = tap - (taps - 1) / 2;
  return band > 1 && offset !== 0 && offset % band === 0;
}

/** Refuses integer taps that lack the zeros of the band declared by `parameter`. */
export function checkBand(banks: Banks, band: number, parameter = 'band'): void {
  const { length } = banks[0]!;
  if (band > 1 && length % 2 === 0) {
    const reason = `zeros are counted from a centre tap, so the length must be odd, not ${length}`;
    throw new ParameterRefusal(parameter, reason);
  }
  banks.forEach((taps, bank) => {
    const tap = taps.findIndex((value, index) => value !== 0 && isBandZero(index, length, band));
    if (tap < 0) return;
    const rule = `taps a multiple of ${band} from the centre must be 0 once quantised`;
    throw new ParameterRefusal(parameter, `${rule}, but bank ${bank}, tap ${tap} is ${taps[tap]}`);
  });
}
