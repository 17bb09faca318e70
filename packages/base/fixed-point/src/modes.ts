/** What happens to the bits dropped from the low end. The `half` modes round to nearest. */
export const roundingModes = [
  'floor',
  'ceil',
  'towardZero',
  'awayFromZero',
  'halfUp',
  'halfDown',
  'halfTowardZero',
  'halfAwayFromZero',
  'halfEven',
  'halfOdd',
] as const;

export type Rounding = (typeof roundingModes)[number];

/** What happens to a value beyond the range. `saturateSymmetric` never gives the lowest code. */
export const overflowModes = ['wrap', 'saturate', 'saturateSymmetric'] as const;

export type Overflow = (typeof overflowModes)[number];
