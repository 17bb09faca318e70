import { ln10, ln2 } from '../precise/functions.js';
import { Real } from '../precise/real.js';

export type Base = 'e' | 2 | 10;

/** The natural logarithm of a base. */
export function lnOf(base: Base, precision: number): Real {
  if (base === 'e') return Real.of(1, precision);
  return base === 2 ? ln2(precision) : ln10(precision);
}

/** Something for each base. */
export function perBase<T>(make: (base: Base) => T): Readonly<Record<Base, T>> {
  return { e: make('e'), 2: make(2), 10: make(10) };
}
