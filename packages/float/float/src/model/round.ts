import { Flag, biasOf, type FloatFormat, type RoundingMode, type Subnormals } from '../format.js';
import { bitLength, infinityOf, largestOf, quietNanOf, withSign, type Dyadic } from './encoding.js';

export interface Arithmetic {
  readonly format: FloatFormat;
  readonly subnormals: Subnormals;
  /** `faithful` cuts toward zero, but overflows to infinity. */
  readonly rounding: RoundingMode | 'faithful';
  /** Gives the largest finite value in place of an infinite result. */
  readonly saturate?: boolean;
}

/** A bit pattern, and the sum of the `Flag`s that were raised in working it out. */
export interface Rounded {
  readonly bits: bigint;
  readonly flags: number;
}

type Rounding = Arithmetic['rounding'];

function roundsAway(rounding: Rounding, negative: boolean): boolean {
  return rounding === (negative ? 'down' : 'up');
}

/** The magnitude of a value in units of 2^unit, as a whole number. */
export function roundToUnit(
  { negative, significand, exponent }: Dyadic,
  unit: number,
  rounding: Rounding,
): { units: bigint; inexact: boolean } {
  if (exponent >= unit) return { units: significand << BigInt(exponent - unit), inexact: false };
  // Any longer shift leaves the same: nothing kept, and less than a half lost.
  const shift = BigInt(Math.min(unit - exponent, bitLength(significand) + 1));
  const kept = significand >> shift;
  const lost = significand - (kept << shift);
  if (lost === 0n) return { units: kept, inexact: false };

  const half = 1n << (shift - 1n);
  const goesUp =
    rounding === 'nearestEven'
      ? lost > half || (lost === half && (kept & 1n) === 1n)
      : rounding === 'nearestAway'
        ? lost >= half
        : roundsAway(rounding, negative);
  return { units: goesUp ? kept + 1n : kept, inexact: true };
}

/** An infinite result, or what stands for one where there is none or it saturates. */
export function infiniteResult({ format, saturate }: Arithmetic, negative: boolean): bigint {
  if (saturate === true) return withSign(format, negative, largestOf(format));
  if (format.noInfinity === true) return quietNanOf(format);
  return withSign(format, negative, infinityOf(format));
}

function overflowed(arithmetic: Arithmetic, negative: boolean): Rounded {
  const { format, rounding } = arithmetic;
  const directed = rounding === 'towardZero' || rounding === 'down' || rounding === 'up';
  const bits =
    directed && !roundsAway(rounding, negative)
      ? withSign(format, negative, largestOf(format))
      : infiniteResult(arithmetic, negative);
  return { bits, flags: Flag.overflow | Flag.inexact };
}

/** Rounds an exact value to the format, once. Tininess is judged after rounding. */
export function roundToFormat(arithmetic: Arithmetic, value: Dyadic): Rounded {
  const { format, subnormals, rounding } = arithmetic;
  const { negative, significand, exponent } = value;
  const zero = withSign(format, negative, 0n);
  if (significand === 0n) return { bits: zero, flags: 0 };

  const { mantissaWidth } = format;
  const leading = exponent + bitLength(significand) - 1;
  const unbounded = roundToUnit(value, leading - mantissaWidth, rounding);
  // The hidden bit adds one to the exponent's field, and a carry out of the fraction another.
  const field = BigInt(leading + biasOf(format) - 1);
  const magnitude = (field << BigInt(mantissaWidth)) + unbounded.units;
  if (magnitude > largestOf(format)) return overflowed(arithmetic, negative);
  if (magnitude >= 1n << BigInt(mantissaWidth)) {
    return { bits: zero | magnitude, flags: unbounded.inexact ? Flag.inexact : 0 };
  }

  const underflow = Flag.underflow | Flag.inexact;
  if (subnormals === 'flush') return { bits: zero, flags: underflow };
  const { units, inexact } = roundToUnit(value, 1 - biasOf(format) - mantissaWidth, rounding);
  return { bits: zero | units, flags: inexact ? underflow : 0 };
}

/**
 * Stands for a value that is `cut`, or a little more in size if `hasRest`. It rounds as that value
 * does, provided that `cut` has at least two bits more than the result.
 */
export function withSticky(cut: Dyadic, hasRest: boolean): Dyadic {
  return {
    negative: cut.negative,
    significand: (cut.significand << 1n) | (hasRest ? 1n : 0n),
    exponent: cut.exponent - 1,
  };
}
