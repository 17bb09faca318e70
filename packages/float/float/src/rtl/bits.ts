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

/** `value.any()`, in parts if it is wide, so that a pipeline can put registers between them. */
export function anyBit(value: UInt): Bool {
  if (value.width <= 32) return value.any();
  const half = Math.floor(value.width / 2);
  return anyBit(value.shr(half)).or(anyBit(value.truncate(half)));
}

/** Whether {@link topBits} leaves out a 1. */
export function anyBelowTop(value: UInt, count: number): Bool {
  return count < value.width ? anyBit(value.truncate(value.width - count)) : bool.of(false);
}

export function invertIf(condition: Bool, value: UInt): UInt {
  return mux(condition, value.not(), value);
}

/** -x is the complement of x - 1, and an inverter after an adder can share its look-up tables. */
export function negateIf(condition: Bool, value: UInt): UInt {
  const minusOne = condition.bits.asSigned().extend(value).bits;
  return invertIf(condition, value.addWrap(minusOne));
}

/** `a + b + carry` on one carry chain, wrapping at their common width. */
export function addWithCarry(a: UInt, b: UInt, carry: Bool): UInt {
  if (carry.constant === 0n) return a.addWrap(b);
  return concat(a, carry)
    .addWrap(concat(b, bool.of(true)))
    .shr(1);
}
