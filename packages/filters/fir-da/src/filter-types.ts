import type { Symmetry } from '@ip/filter';

export interface FilterKind {
  /** Which way `rateChange` moves the sample rate, if it does. */
  readonly rate?: 'up' | 'down';
  /** The symmetry of a type whose taps are zero at even distances from the centre. */
  readonly alternating?: Symmetry;
}

export const filterTypes = [
  'singleRate',
  'halfBand',
  'hilbert',
  'interpolated',
  'decimator',
  'interpolator',
  'halfBandDecimator',
  'halfBandInterpolator',
] as const;

export type FilterType = (typeof filterTypes)[number];

export const kinds: Readonly<Record<FilterType, FilterKind>> = {
  singleRate: {},
  halfBand: { alternating: 'symmetric' },
  hilbert: { alternating: 'antisymmetric' },
  interpolated: {},
  decimator: { rate: 'down' },
  interpolator: { rate: 'up' },
  halfBandDecimator: { rate: 'down', alternating: 'symmetric' },
  halfBandInterpolator: { rate: 'up', alternating: 'symmetric' },
};
