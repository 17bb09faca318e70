import { range } from '@ip/common';
import { mux, pack, type UInt } from '@ip/hdl';
import type { AvalonMmLink } from './ports.js';

/** Bit by bit, `fresh` where `enables` has the lane's bit, and else `old`. Both start at bit `low`. */
export function byLane(
  { options: { symbolWidth } }: AvalonMmLink,
  enables: UInt,
  { fresh, old, low = 0 }: { fresh: UInt; old: UInt; low?: number },
): UInt {
  const parts = range(enables.width).flatMap((lane) => {
    const from = Math.max(lane * symbolWidth - low, 0);
    const to = Math.min((lane + 1) * symbolWidth - low, fresh.width) - 1;
    return to < from ? [] : [mux(enables.bit(lane), fresh.slice(to, from), old.slice(to, from))];
  });
  return pack(parts);
}
