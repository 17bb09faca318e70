import { i32, i32x4, v128, type V128 } from '@ip/wasm';
import type { OutputSteps } from './params.js';

/** Whether sums up to this size can go through the output steps in 32-bit lanes. */
export function fitsLanes({ dropBits }: OutputSteps, largestSum: number): boolean {
  const room = dropBits > 0 ? largestSum + 2 ** dropBits : largestSum * 2 ** -dropBits;
  return room < 2 ** 31;
}

/** The output steps before the clamp, on four sums. `sums` is used twice, so keep it in a local. */
export function roundedLanes({ dropBits, rounding, isAbsolute }: OutputSteps, sums: V128): V128 {
  const lanes = (value: number): V128 => i32x4.const(value);
  const floor = (value: V128): V128 => i32x4.shrS(value, i32.const(dropBits));
  const half = 2 ** (dropBits - 1);
  const rounded = (): V128 => {
    if (dropBits <= 0) return i32x4.shl(sums, i32.const(-dropBits));
    if (rounding === 'truncate') return floor(sums);
    if (rounding === 'halfUp') return floor(i32x4.add(sums, lanes(half)));
    return floor(i32x4.add(i32x4.add(sums, lanes(half - 1)), v128.and(floor(sums), lanes(1))));
  };
  return isAbsolute ? i32x4.abs(rounded()) : rounded();
}
