import type { IntFormat } from '@ip/common';
import { bool, IntType, mux, type Bool, type Int } from '@ip/hdl';
import type { Overflow, Rounding } from './modes.js';

/**
 * `shiftRound` on a signal, with one adder at most and no register. The result keeps the carry: it
 * is one bit wider than `value.shr(dropBits)`, except with `floor`, `towardZero` or no bits dropped.
 */
export function shiftRoundSignal<G extends boolean>(
  value: Int<G>,
  dropBits: number,
  rounding: Rounding,
): Int<G> {
  if (!Number.isInteger(dropBits) || dropBits < 0) {
    throw new RangeError(`cannot drop ${dropBits} bits`);
  }
  const floor = value.shr(dropBits);
  if (dropBits === 0 || rounding === 'floor') return floor;

  const dropped = value.resize(dropBits).bits;
  const preferred = prefersUp(floor, rounding);
  const up = rounding.startsWith('half')
    ? dropped.msb.and(preferred.or(dropped.truncate(dropBits - 1).any()))
    : preferred.and(dropped.any());
  const kept = rounding === 'towardZero' ? floor : floor.extend(floor.width + 1);
  return kept.addWrap(up.bits.resize(kept.width).as(kept.type));
}

/** The choice between `floor` and the next integer, where distance does not settle it. */
function prefersUp(floor: Int, rounding: Rounding): Bool {
  switch (rounding) {
    case 'floor':
    case 'halfDown':
      return bool.of(false);
    case 'ceil':
    case 'halfUp':
      return bool.of(true);
    case 'towardZero':
    case 'halfTowardZero':
      return floor.lt(0);
    case 'awayFromZero':
    case 'halfAwayFromZero':
      return floor.ge(0);
    case 'halfEven':
      return floor.resize(1).bit(0);
    case 'halfOdd':
      return floor.resize(1).bit(0).not();
  }
}

/** `fitTo` on a signal of any width and signedness. A limit that it cannot pass costs no logic. */
export function fitSignal(format: IntFormat, value: Int, overflow: Overflow): Int {
  const type = new IntType(format.width, format.signed);
  if (overflow === 'wrap' || type.width === 0 || value.width === 0) {
    return value.resize(type).as(type);
  }
  if (!type.signed) {
    const magnitude = value.bits.truncate(value.width - Number(value.signed));
    return mux(value.lt(0), 0, magnitude.saturate(type));
  }
  if (!value.signed) {
    const magnitude = value.saturate(type.width - 1);
    return magnitude.extend(type).as(type);
  }

  const clamped = value.saturate(type);
  if (overflow === 'saturate' || value.width < type.width) return clamped;
  return mux(clamped.eq(type.min), -type.max, clamped);
}
