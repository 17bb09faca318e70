import { bool, concat, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import { widthOf, type FloatFormat } from '../format.js';
import { Bounded } from './bounded.js';
import type { OperandOptions } from './options.js';
import { normalize } from './shifts.js';

export interface OperandClass {
  readonly sign: Bool;
  /** Under `flush`, also for a subnormal. */
  readonly isZero: Bool;
  /** Never under `flush`. */
  readonly isSubnormal: Bool;
  readonly isNormal: Bool;
  readonly isInfinite: Bool;
  readonly isNan: Bool;
  readonly isSignaling: Bool;
}

/** A finite number's size. The top bit of `significand` weighs 2^(exponent - bias). */
export interface Magnitude {
  readonly exponent: Bounded;
  readonly significand: UInt;
}

export interface Operand extends OperandClass, Magnitude {}

export function fieldsIn(
  format: FloatFormat,
  bits: UInt,
): { sign: Bool; exponent: UInt; fraction: UInt } {
  if (bits.width !== widthOf(format)) {
    throw new RangeError(
      `an operand has ${bits.width} bits, but its format has ${widthOf(format)}`,
    );
  }
  return {
    sign: bits.msb,
    exponent: bits.slice(bits.width - 2, format.mantissaWidth),
    fraction: bits.truncate(format.mantissaWidth),
  };
}

/** The exponent field of the largest finite number. */
export function largestExponent({ exponentWidth, noInfinity }: FloatFormat): number {
  return 2 ** exponentWidth - (noInfinity === true ? 1 : 2);
}

export function classify(m: Builder, options: OperandOptions, bits: UInt): OperandClass {
  const { sign, exponent, fraction } = fieldsIn(options.format, bits);
  const hasInfinity = options.format.noInfinity !== true;
  const keepsSubnormals = options.subnormals === 'ieee';

  const { isLowest, isSpecial, hasFraction } = m.named({
    isLowest: exponent.any().not(),
    isSpecial: exponent.all().and(hasInfinity ? true : fraction.all()),
    hasFraction: fraction.any(),
  });
  const isNan = isSpecial.and(hasInfinity ? hasFraction : true);
  return {
    sign,
    ...m.named({
      isZero: isLowest.and(hasFraction.and(keepsSubnormals).not()),
      isSubnormal: isLowest.and(hasFraction).and(keepsSubnormals),
      isNormal: isLowest.or(isSpecial).not(),
      isInfinite: isSpecial.and(hasFraction.not()).and(hasInfinity),
      isNan,
      isSignaling: isNan.and(fraction.msb.not()).and(hasInfinity),
    }),
  };
}

/**
 * An operand as it is stored: a subnormal has exponent 1 and leading zeros. Under `flush` the top
 * bit is always 1, so the magnitude of a zero is junk, as those of infinity and NaN always are.
 */
export function unpack(m: Builder, options: OperandOptions, bits: UInt): Operand {
  const { exponent, fraction } = fieldsIn(options.format, bits);
  const isLowest = options.subnormals === 'ieee' ? exponent.any().not() : bool.of(false);
  const scale = concat(exponent.shr(1), exponent.bit(0).or(isLowest));
  return {
    ...classify(m, options, bits),
    exponent: new Bounded(scale, 1, largestExponent(options.format)).named(m, 'exponent'),
    significand: m.name('significand', concat(isLowest.not(), fraction)),
  };
}

/** The same size with the top bit set. A subnormal's exponent falls under 1. */
export function normalizeMagnitude(m: Builder, magnitude: Magnitude): Magnitude {
  const { value, distance } = normalize(m, 'normalized', magnitude.significand);
  const lowered = magnitude.exponent.minus(distance);
  return {
    exponent: lowered.named(m, 'normalized_exponent'),
    significand: concat(bool.of(true), value.truncate(value.width - 1)),
  };
}

/** An operand whose top bit is set, even if it is subnormal. */
export function unpackNormalized(m: Builder, options: OperandOptions, bits: UInt): Operand {
  const operand = unpack(m, options, bits);
  if (options.subnormals === 'flush') return operand;
  return { ...operand, ...normalizeMagnitude(m, operand) };
}

/** The significand, which is 0 for a zero even under `flush`. */
export function trueSignificand({ subnormals }: OperandOptions, operand: Operand): UInt {
  return subnormals === 'ieee' ? operand.significand : mux(operand.isZero, 0, operand.significand);
}
