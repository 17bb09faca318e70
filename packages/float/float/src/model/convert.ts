import { maxOf, minOf, wrapTo } from '@ip/common';
import { Flag, type FixedFormat, type FloatFormat } from '../format.js';
import { bitLength, quietNanOf, unpackFloat } from './encoding.js';
import {
  infiniteResult,
  roundToFormat,
  roundToUnit,
  type Arithmetic,
  type Rounded,
} from './round.js';

/** From `format` to `to`. An infinity that `to` cannot hold is invalid. */
export function floatToFloat(
  options: Arithmetic & { readonly to: FloatFormat },
  a: bigint,
): Rounded {
  const { format, subnormals, to } = options;
  const x = unpackFloat(format, a, subnormals);
  const target = { ...options, format: to };
  if (x.kind === 'nan') return { bits: quietNanOf(to), flags: x.signaling ? Flag.invalid : 0 };
  if (x.kind !== 'infinite') return roundToFormat(target, x);
  const flags = to.noInfinity === true ? Flag.invalid : 0;
  return { bits: infiniteResult(target, x.negative), flags };
}

/** `a` is a bit pattern of the format `from`. */
export function fixedToFloat(
  options: Arithmetic & { readonly from: FixedFormat },
  a: bigint,
): Rounded {
  const value = wrapTo(options.from, a);
  const negative = value < 0n;
  const exponent = -options.from.fractionWidth;
  return roundToFormat(options, { negative, significand: negative ? -value : value, exponent });
}

export interface RoundedToFixed extends Rounded {
  /** Infinite, or past the range once rounded. A NaN is not. */
  readonly outOfRange: boolean;
  /** Not zero, and under one unit of the last place before rounding. */
  readonly belowOneLsb: boolean;
}

/** Saturates, with invalid alone. A NaN gives the largest value. */
export function floatToFixed(
  { format, subnormals, rounding, to }: Arithmetic & { readonly to: FixedFormat },
  a: bigint,
): RoundedToFixed {
  const x = unpackFloat(format, a, subnormals);
  const size = x.significand === 0n ? undefined : x.exponent + bitLength(x.significand);
  const belowOneLsb = size !== undefined && size + to.fractionWidth <= 0;
  const saturated = (negative: boolean, outOfRange: boolean): RoundedToFixed => ({
    bits: BigInt.asUintN(to.width, negative ? minOf(to) : maxOf(to)),
    flags: Flag.invalid,
    outOfRange,
    belowOneLsb,
  });
  if (x.kind === 'nan') return saturated(false, false);
  if (x.kind === 'infinite') return saturated(x.negative, true);
  if (size === undefined) return { bits: 0n, flags: 0, outOfRange: false, belowOneLsb };
  if (size + to.fractionWidth > to.width) return saturated(x.negative, true);

  const { units, inexact } = roundToUnit(x, -to.fractionWidth, rounding);
  const value = x.negative ? -units : units;
  if (value < minOf(to) || value > maxOf(to)) return saturated(x.negative, true);
  const flags = inexact ? Flag.inexact : 0;
  return { bits: BigInt.asUintN(to.width, value), flags, outOfRange: false, belowOneLsb };
}
