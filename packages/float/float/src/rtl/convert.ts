import { IntType, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import { biasOf, type FixedFormat, type FloatFormat } from '../format.js';
import { anyBelowTop, invertIf, negateIf, topBits } from './bits.js';
import { Bounded } from './bounded.js';
import { directionOf, roundsUp } from './direction.js';
import type { CircuitOptions, FloatResult } from './options.js';
import { roundCircuit, type RoundOptions } from './round.js';
import { normalize, shiftRightSticky } from './shifts.js';
import { unpack, unpackNormalized } from './unpack.js';

/** From `format` to `to`. */
export function floatToFloatCircuit(
  m: Builder,
  options: RoundOptions & { readonly to: FloatFormat },
  bits: UInt,
): FloatResult {
  const rebias = biasOf(options.to) - biasOf(options.format);
  // A subnormal can become normal only if the exponent grows.
  const a = (rebias > 0 ? unpackNormalized : unpack)(m.scope('a'), options, bits);
  const exponent = a.exponent.offset(rebias).named(m, 'exponent');
  const target = { ...options, format: options.to };
  const invalid = a.isSignaling.or(a.isInfinite.and(options.to.noInfinity === true));
  return roundCircuit(m, target, { ...a, exponent, invalid });
}

/** From the bits of a `from` to `format`. */
export function fixedToFloatCircuit(
  m: Builder,
  options: RoundOptions & { readonly from: FixedFormat },
  bits: UInt,
): FloatResult {
  const { width, fractionWidth, signed } = options.from;
  const sign = bits.msb.and(signed);
  const size = m.name('size', negateIf(sign, bits));
  const { value, distance } = normalize(m, 'normalized', size);
  const topExponent = width - 1 - fractionWidth + biasOf(options.format);
  return roundCircuit(m, options, {
    sign,
    exponent: distance.from(topExponent).named(m, 'exponent'),
    significand: value,
    isZero: value.msb.not(),
  });
}

export interface FixedResult {
  /** Saturated if out of range, and the largest value for a NaN. */
  readonly bits: UInt;
  readonly invalid: Bool;
  readonly inexact: Bool;
  /** Infinite, or out of range after rounding. */
  readonly outOfRange: Bool;
  /** Not zero, and under one unit of the last place before rounding. */
  readonly belowOneLsb: Bool;
  readonly isNan: Bool;
}

/** From `format` to the bits of a `to`. */
export function floatToFixedCircuit(
  m: Builder,
  options: CircuitOptions & { readonly to: FixedFormat },
  bits: UInt,
): FixedResult {
  const { width, fractionWidth, signed } = options.to;
  const lastExponent = biasOf(options.format) - fractionWidth;
  const topExponent = lastExponent + width - 1;
  // A subnormal's leading zeros matter only if some subnormals are too large, or reach a unit.
  const a = (lastExponent < 1 ? unpackNormalized : unpack)(m.scope('a'), options, bits);
  const isOrdinary = m.name('isOrdinary', a.isNormal.or(a.isSubnormal));

  const drop = a.exponent.from(topExponent);
  const distance = new Bounded(drop.value, 0, Math.max(drop.max, 0)).value.bits;
  const shifted = shiftRightSticky(m, 'aligned', topBits(a.significand, width + 1), distance);
  const { whole, guard, sticky } = m.named({
    whole: shifted.value.shr(1),
    guard: shifted.value.bit(0),
    sticky: shifted.sticky.or(anyBelowTop(a.significand, width + 1)),
  });
  const direction = directionOf(m, options.rounding, a.sign);
  const goesUp = m.name('goesUp', roundsUp(direction, { last: whole.bit(0), guard, sticky }));

  // One increment both rounds and negates, since -(x + 1) is the complement of x.
  const complemented = invertIf(a.sign, whole.extend(width + 2));
  const rounded = m.name(
    'rounded',
    complemented.addWrap(goesUp.xor(a.sign).bits.extend(width + 2)),
  );
  const excess = rounded.shr(signed ? width - 1 : width);
  const fits = excess.any().not().or(excess.all().and(signed));
  const isTooLarge = a.exponent.atLeast(topExponent + 1).or(fits.not());
  const outOfRange = m.name('outOfRange', a.isInfinite.or(isOrdinary.and(isTooLarge)));
  const invalid = m.name('invalid', outOfRange.or(a.isNan));

  const type = new IntType(width, signed);
  const limit = mux(a.sign.and(a.isNan.not()), type.of(type.min).bits, type.of(type.max).bits);
  const isUnderUnit = a.exponent.below(lastExponent).or(a.isSubnormal.and(lastExponent === 1));
  return {
    invalid,
    outOfRange,
    isNan: a.isNan,
    ...m.named({
      bits: mux(invalid, limit, mux(a.isZero, 0, rounded.truncate(width))),
      inexact: isOrdinary.and(outOfRange.not()).and(guard.or(sticky)),
      belowOneLsb: isOrdinary.and(isUnderUnit),
    }),
  };
}
