import { maxOf, minOf, wrapTo, type IntFormat } from '@ip/common';
import type { Overflow, Rounding } from './modes.js';

/** `value` / 2^`dropBits`, rounded to an integer. */
export function shiftRound(value: bigint, dropBits: number, rounding: Rounding): bigint {
  if (!Number.isInteger(dropBits) || dropBits < 0) {
    throw new RangeError(`cannot drop ${dropBits} bits`);
  }
  const dropped = BigInt.asUintN(dropBits, value);
  const floor = value >> BigInt(dropBits);
  if (dropped === 0n) return floor;

  const half = 1n << BigInt(dropBits - 1);
  const nearestDecides = rounding.startsWith('half') && dropped !== half;
  const up = nearestDecides ? dropped > half : prefersUp(floor, rounding);
  return up ? floor + 1n : floor;
}

/** The choice between `floor` and the next integer, where distance does not settle it. */
function prefersUp(floor: bigint, rounding: Rounding): boolean {
  switch (rounding) {
    case 'floor':
    case 'halfDown':
      return false;
    case 'ceil':
    case 'halfUp':
      return true;
    case 'towardZero':
    case 'halfTowardZero':
      return floor < 0n;
    case 'awayFromZero':
    case 'halfAwayFromZero':
      return floor >= 0n;
    case 'halfEven':
      return (floor & 1n) === 1n;
    case 'halfOdd':
      return (floor & 1n) === 0n;
  }
}

/** Brings `value` into the format's range. For an unsigned format both saturations are the same. */
export function fitTo(format: IntFormat, value: bigint, overflow: Overflow): bigint {
  if (overflow === 'wrap') return wrapTo(format, value);
  const max = maxOf(format);
  const min = overflow === 'saturateSymmetric' && format.signed ? -max : minOf(format);
  if (value < min) return min;
  return value > max ? max : value;
}
