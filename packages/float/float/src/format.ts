/** A binary floating-point format: a sign, a biased exponent and the stored fraction. */
export interface FloatFormat {
  readonly exponentWidth: number;
  /** Stored fraction bits, without the hidden one. */
  readonly mantissaWidth: number;
  /** As in OCP's E4M3: the top exponent holds numbers, and only all ones is a NaN. */
  readonly noInfinity?: boolean;
}

export const f16: FloatFormat = { exponentWidth: 5, mantissaWidth: 10 };
export const bf16: FloatFormat = { exponentWidth: 8, mantissaWidth: 7 };
export const f32: FloatFormat = { exponentWidth: 8, mantissaWidth: 23 };
export const f64: FloatFormat = { exponentWidth: 11, mantissaWidth: 52 };
export const e4m3: FloatFormat = { exponentWidth: 4, mantissaWidth: 3, noInfinity: true };

export function widthOf({ exponentWidth, mantissaWidth }: FloatFormat): number {
  return 1 + exponentWidth + mantissaWidth;
}

export function biasOf({ exponentWidth }: FloatFormat): number {
  return 2 ** (exponentWidth - 1) - 1;
}

/** In the order of their codes on a port that chooses the mode at run time. */
export const roundingModes = ['nearestEven', 'towardZero', 'down', 'up', 'nearestAway'] as const;

export type RoundingMode = (typeof roundingModes)[number];

/** `flush` reads a subnormal operand as zero, and gives zero for a result under the least normal. */
export type Subnormals = 'flush' | 'ieee';

/** IEEE 754's exceptions, as the bits of a `flags` port. */
export const Flag = {
  inexact: 1,
  underflow: 2,
  overflow: 4,
  divideByZero: 8,
  invalid: 16,
} as const;

/** An integer whose value is its bits times 2^-fractionWidth. */
export interface FixedFormat {
  readonly width: number;
  readonly fractionWidth: number;
  readonly signed: boolean;
}
