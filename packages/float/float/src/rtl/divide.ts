import { uint, type Builder, type UInt } from '@ip/hdl';
import { biasOf } from '../format.js';
import { Bounded } from './bounded.js';
import type { CircuitOptions, FloatResult } from './options.js';
import { quotientByDigits } from './quotient-digits.js';
import { quotientByProducts, scaledQuotient } from './quotient-products.js';
import { roundCircuit } from './round.js';
import { unpackNormalized } from './unpack.js';

export interface DivideOptions extends CircuitOptions {
  /** `digit` is long division, with no multiplier; `multiplier` is a table and a few products. */
  readonly architecture: 'digit' | 'multiplier';
  /** For `digit`: two bits a step for `speed`, or one for `area`. */
  readonly optimize: 'speed' | 'area';
}

/** a / b. Every architecture has the exact remainder, and so rounds correctly. */
export function divideCircuit(
  m: Builder,
  options: DivideOptions,
  aBits: UInt,
  bBits: UInt,
): FloatResult {
  const a = unpackNormalized(m.scope('a'), options, aBits);
  const b = unpackNormalized(m.scope('b'), options, bBits);
  const { isDoubled, significand, sticky } =
    options.architecture === 'digit'
      ? quotientByDigits(m, options.optimize, a.significand, b.significand)
      : quotientByProducts(m, a.significand, b.significand);

  const exponent = a.exponent.minus(b.exponent, isDoubled).offset(biasOf(options.format));
  const isUndefined = m.name(
    'isUndefined',
    a.isZero.and(b.isZero).or(a.isInfinite.and(b.isInfinite)),
  );
  return roundCircuit(m, options, {
    sign: a.sign.xor(b.sign),
    exponent: exponent.named(m, 'exponent'),
    significand,
    sticky,
    neverTies: true,
    isNan: a.isNan.or(b.isNan).or(isUndefined),
    isInfinite: a.isInfinite.or(b.isZero),
    isZero: a.isZero.or(b.isInfinite),
    invalid: a.isSignaling.or(b.isSignaling).or(isUndefined),
    divideByZero: b.isZero.and(a.isNormal.or(a.isSubnormal)),
  });
}

/** 1 / a, from a table and products. */
export function reciprocalCircuit(m: Builder, options: CircuitOptions, bits: UInt): FloatResult {
  const a = unpackNormalized(m.scope('a'), options, bits);
  const { width } = a.significand;
  const two = uint(width + 1).of(1n << BigInt(width));
  const { significand } = scaledQuotient(m, two, a.significand);

  // Only a power of two has an exact reciprocal, and only its quotient reaches 2.
  const hasFraction = m.name('hasFraction', a.significand.truncate(width - 1).any());
  const exponent = a.exponent.plus(new Bounded(hasFraction.bits)).from(2 * biasOf(options.format));
  return roundCircuit(m, options, {
    sign: a.sign,
    exponent: exponent.named(m, 'exponent'),
    significand,
    sticky: hasFraction,
    neverTies: true,
    isNan: a.isNan,
    isInfinite: a.isZero,
    isZero: a.isInfinite,
    invalid: a.isSignaling,
    divideByZero: a.isZero,
  });
}
