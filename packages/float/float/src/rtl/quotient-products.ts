import { clog2 } from '@ip/common';
import { bool, concat, mux, select, uint, type Builder, type UInt } from '@ip/hdl';
import { addWithCarry, topBits } from './bits.js';
import type { Quotient } from './quotient-digits.js';
import { lineGuardBits, reciprocalTable } from './reciprocal-table.js';

/** The most precise table, which has 256 lines. */
const tablePrecision = 16;

function reciprocalFromTable(m: Builder, divisor: UInt, precision: number): UInt {
  const fraction = divisor.truncate(divisor.width - 1);
  const { indexWidth, offsetWidth, width, lines } = reciprocalTable(fraction.width, precision);
  const [startType, fallType] = [width, width - indexWidth].map((w) => uint(w + lineGuardBits));
  const words = lines.map(({ start, fall }) => concat(startType!.of(start), fallType!.of(fall)));

  const line = m.name('line', select(topBits(fraction, indexWidth), words));
  const offset = topBits(fraction, indexWidth + offsetWidth).truncate(offsetWidth);
  const start = line.shr(fallType!.width);
  const fallen = m.name('fallen', line.truncate(fallType!).mul(offset).shr(offsetWidth));
  return m.name('estimate', start.subWrap(fallen.extend(start)).shr(lineGuardBits));
}

/**
 * A fraction y with 1 - 2^-precision <= b * y < 1, where b is `divisor` read as 1 to 2.
 *
 * Past the table's reach, Newton's step y + y * e turns a shortfall e = 1 - b * y into e^2, which
 * is at most half of what is allowed. Cutting e adds at most an eighth, and cutting y * e a
 * quarter. Every cut is downward, so b * y stays under 1.
 */
export function estimateReciprocal(m: Builder, divisor: UInt, precision: number): UInt {
  if (precision <= tablePrecision) return reciprocalFromTable(m, divisor, precision);

  const roughPrecision = Math.ceil((precision + 1) / 2);
  const rough = estimateReciprocal(m.scope('rough'), divisor, roughPrecision);
  const width = precision + 3;
  const nearlyOne = divisor.mul(rough).truncate(divisor.width - 1 + rough.width);
  const shortfall = m.name(
    'shortfall',
    topBits(nearlyOne, width)
      .truncate(width - roughPrecision)
      .not(),
  );
  const correction = m.name('correction', rough.mul(shortfall).shr(rough.width));
  return m.name('estimate', topBits(rough, width).addWrap(correction.extend(width)));
}

/** `a * b`, with no multiplier if `a` is a constant power of two. */
function times(a: UInt, b: UInt): UInt {
  const places = clog2(Number(a.constant ?? 0));
  const isShift = a.constant === 1n << BigInt(places);
  return isShift ? b.shl(places).extend(a.width + b.width) : a.mul(b);
}

/**
 * The next `bits` bits of a quotient, from a remainder of at most twice the divisor.
 *
 * The true digit is at most 2^(bits + 1). A reciprocal good to bits + 2 places loses at most 1/2 of
 * it, reading only the remainder's top bits + 3 places under 1/2, and dropping the fraction under
 * 1. So the digit is short by less than 2, and the exact new remainder is under twice the divisor.
 */
function longStep(
  m: Builder,
  remainder: UInt,
  divisor: UInt,
  reciprocal: UInt,
  bits: number,
): { digit: UInt; remainder: UInt } {
  const head = topBits(remainder, Math.min(bits + 3, remainder.width));
  const digit = m.name('digit', topBits(times(head, reciprocal), bits + 2).truncate(bits + 1));
  const taken = m.name('taken', digit.mul(divisor).truncate(remainder));
  const left = remainder.shl(bits).truncate(remainder).subWrap(taken);
  return { digit, remainder: m.name('remainder', left) };
}

/**
 * `dividend / divisor`, which must be from 1 to 2, in two long digits that are each a product with
 * the divisor's reciprocal. The dividend is a bit wider. A quotient of exactly 2 reads as 1.
 */
export function scaledQuotient(
  m: Builder,
  dividend: UInt,
  divisor: UInt,
): Omit<Quotient, 'isDoubled'> {
  const highBits = Math.ceil(divisor.width / 2);
  const lowBits = divisor.width - highBits;
  const reciprocal = estimateReciprocal(m.scope('reciprocal'), divisor, highBits + 2);
  const high = longStep(m.scope('high'), dividend, divisor, reciprocal, highBits);
  const low = longStep(m.scope('low'), high.remainder, divisor, reciprocal, lowBits);

  const isShort = m.name('isShort', low.remainder.ge(divisor));
  const fraction = addWithCarry(
    high.digit.shl(lowBits).truncate(divisor),
    low.digit.extend(divisor),
    isShort,
  );
  return m.named({
    significand: concat(bool.of(true), fraction),
    sticky: low.remainder.any().and(low.remainder.ne(divisor)),
  });
}

export function quotientByProducts(m: Builder, dividend: UInt, divisor: UInt): Quotient {
  const isDoubled = m.name('isDoubled', dividend.lt(divisor));
  const scaled = mux(isDoubled, dividend.shl(1), dividend.extend(dividend.width + 1));
  return { isDoubled, ...scaledQuotient(m, m.name('dividend', scaled), divisor) };
}
