import { bool, concat, mux, uint, type Bool, type UInt } from '@ip/hdl';

export function ones(width: number): UInt {
  return uint(width).of(uint(width).max);
}

export function lowBits(value: UInt, count: number): UInt {
  return value.truncate(Math.min(count, value.width));
}

/** The top `count` bits, with zeros after them if there are too few. */
export function topBits(value: UInt, count: number): UInt {
  return count <= value.width ? value.shr(value.width - count) : value.shl(count - value.width);
}

/** Whether {@link topBits} leaves out a 1. */
export function anyBelowTop(value: UInt, count: number): Bool {
  return count < value.width ? value.truncate(value.width - count).any() : bool.of(false);
}

export function invertIf(condition: Bool, value: UInt): UInt {
  return mux(condition, value.not(), value);
}

/** `a + b + carry` on one carry chain, wrapping at their common width. */
export function addWithCarry(a: UInt, b: UInt, carry: Bool): UInt {
  if (carry.constant === 0n) return a.addWrap(b);
  return concat(a, carry)
    .addWrap(concat(b, bool.of(true)))
    .shr(1);
}
