import { bool, concat, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { FloatFormat } from '../format.js';
import { anyBelowTop, ones, topBits } from './bits.js';
import { Bounded } from './bounded.js';
import { directionOf, roundsUp } from './direction.js';
import type { CircuitOptions, FloatResult } from './options.js';
import { shiftRightSticky } from './shifts.js';
import { largestExponent, type Magnitude } from './unpack.js';

/**
 * A result before rounding. Its significand has any width, and its top bit is set, except that
 * under `ieee` it may be clear if the exponent is 1 or less. With `sticky`, it needs at least one
 * bit more than the format keeps, or two if the top bit may be clear.
 */
export interface Unrounded extends Magnitude {
  readonly sign: Bool;
  /** The true value is larger, by less than the significand's last bit. */
  readonly sticky?: Bool;
  /** It never lies halfway between two normal numbers, as quotients and roots do not. */
  readonly neverTies?: boolean;
  /** These three replace the magnitude, and each wins over those after it. */
  readonly isNan?: Bool;
  readonly isInfinite?: Bool;
  readonly isZero?: Bool;
  /** These two pass to the result. */
  readonly invalid?: Bool;
  readonly divideByZero?: Bool;
}

export interface RoundOptions extends CircuitOptions {
  /** For a format with no infinity: the largest number stands for it, instead of NaN. */
  readonly saturate?: boolean;
}

/** A magnitude cut at the place where the format ends. */
interface Placed {
  /** The exponent field and the fraction. */
  readonly kept: UInt;
  readonly isSubnormal: Bool;
  readonly guard: Bool;
  /** The bit after the guard, which decides whether a subnormal counts as tiny. */
  readonly second: Bool;
  readonly rest: Bool;
}

function place(m: Builder, { format, subnormals }: CircuitOptions, value: Unrounded): Placed {
  const width = format.mantissaWidth + 3;
  let significand = topBits(value.significand, width);
  let rest = anyBelowTop(value.significand, width).or(value.sticky ?? false);

  if (subnormals === 'ieee' && value.exponent.min < 1) {
    const shortfall = value.exponent.from(1);
    const distance = new Bounded(shortfall.value, 0, shortfall.max).value.bits;
    const needed = mux(value.exponent.below(1), distance, 0);
    const shifted = shiftRightSticky(m, 'denormalized', significand, needed);
    significand = shifted.value;
    rest = rest.or(shifted.sticky);
  }

  const isSubnormal = significand.msb.not().and(subnormals === 'ieee');
  const field = mux(isSubnormal, 0, value.exponent.low(format.exponentWidth));
  return m.named({
    kept: concat(field, significand.slice(width - 2, 2)),
    isSubnormal,
    guard: significand.bit(1),
    second: significand.bit(0),
    rest,
  });
}

/** The patterns, less the sign, that can replace a rounded magnitude. */
function patternsOf(format: FloatFormat): Record<'nan' | 'infinity' | 'largest', UInt> {
  const top = ones(format.exponentWidth);
  const all = ones(format.exponentWidth + format.mantissaWidth);
  if (format.noInfinity === true) return { nan: all, infinity: all, largest: all.subWrap(1) };
  const infinity = top.shl(format.mantissaWidth);
  const nan = concat(top, bool.of(true)).shl(format.mantissaWidth - 1);
  return { nan, infinity, largest: infinity.subWrap(1) };
}

/** The one rounder: it rounds once to `format`, packs the result and raises the exceptions. */
export function roundCircuit(
  parent: Builder,
  options: RoundOptions,
  value: Unrounded,
): FloatResult {
  const m = parent.scope('round');
  const { mantissaWidth } = options.format;
  const flushes = options.subnormals === 'flush';
  const hasInfinity = options.format.noInfinity !== true;
  const never = bool.of(false);
  const { sign, exponent, isNan = never, isInfinite = never, isZero = never } = value;
  const isOrdinary = m.name('isOrdinary', isNan.or(isInfinite).or(isZero).not());

  // The increment runs on into the exponent: up to the next binade, the least normal or infinity.
  const direction = directionOf(m, options.rounding, sign);
  const { kept, isSubnormal, guard, second, rest } = place(m, options, value);
  const sticky = second.or(rest);
  const ignoresTies = value.neverTies === true && (flushes || exponent.min >= 1);
  const cut = { last: kept.bit(0).or(ignoresTies), guard, sticky };
  const goesUp = m.name('goesUp', roundsUp(direction, cut));
  const rounded = m.name('rounded', kept.addWrap(goesUp.bits.extend(kept)));
  const carries = m.name('carries', rounded.bit(mantissaWidth).xor(kept.bit(mantissaWidth)));

  const top = largestExponent(options.format);
  const reachesNan = rounded.truncate(mantissaWidth).all().and(!hasInfinity);
  const { isHuge, roundsPastTop } = m.named({
    isHuge: exponent.atLeast(top + 1),
    roundsPastTop: exponent.equals(top).and(carries.or(reachesNan)),
  });

  // Tiny means under the least normal after rounding as if the exponent had no bound.
  const finerGoesUp = roundsUp(direction, { last: bool.of(true), guard: second, sticky: rest });
  const { isTiny, isLossy } = m.named({
    isTiny: flushes
      ? exponent.below(0).or(exponent.equals(0).and(carries.not()))
      : isSubnormal.and(carries.and(guard).and(finerGoesUp).not()),
    isLossy: guard.or(sticky),
  });
  const { overflow, underflow } = m.named({
    overflow: isOrdinary.and(isHuge.or(roundsPastTop)),
    underflow: isOrdinary.and(isTiny).and(isLossy.or(flushes)),
  });

  // Where the increment gives the right bits by itself, the choices below need not wait for it.
  const patterns = patternsOf(options.format);
  const saturates = !hasInfinity && options.saturate === true;
  const infinity = saturates ? patterns.largest : patterns.infinity;
  const isTooLarge = hasInfinity ? isOrdinary.and(isHuge) : overflow;
  const limit = mux(isInfinite.or(direction.overflowsToInfinity), infinity, patterns.largest);
  const { replacement, losesField, losesFraction } = m.named({
    replacement: mux(isNan, patterns.nan, mux(isInfinite.or(isTooLarge), limit, 0)),
    losesField: isOrdinary.not().or(isTooLarge).or(exponent.below(0).and(flushes)),
    losesFraction: isOrdinary.not().or(isTooLarge).or(exponent.below(1).and(flushes)),
  });
  const magnitude = concat(
    mux(losesField, replacement.shr(mantissaWidth), rounded.shr(mantissaWidth)),
    mux(losesFraction, replacement.truncate(mantissaWidth), rounded.truncate(mantissaWidth)),
  );

  const isUnbounded = isInfinite.or(overflow.and(direction.overflowsToInfinity));
  const givesNan = m.name('givesNan', isNan.or(isUnbounded.and(!hasInfinity && !saturates)));
  const vanishes = flushes ? isTiny : kept.any().or(goesUp).not().and(isSubnormal);
  return m.named({
    bits: concat(sign.and(givesNan.not()), magnitude),
    invalid: value.invalid ?? never,
    divideByZero: value.divideByZero ?? never,
    overflow,
    underflow,
    inexact: isOrdinary.and(isLossy).or(overflow).or(underflow),
    isZero: isNan.or(isInfinite).not().and(isZero.or(vanishes)),
    isInfinite: isNan.not().and(isUnbounded).and(hasInfinity),
    isNan: givesNan,
  });
}
