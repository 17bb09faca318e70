import { concat, mux, type Builder, type UInt } from '@ip/hdl';

/** The most rows that are added one after another, which is smaller than a tree but deeper. */
const chainedRows = 2;

/** `a * b` from adders alone, so that synthesis can find no use for a DSP block. */
export function productInLogic(m: Builder, name: string, a: UInt, b: UInt): UInt {
  const rows = (low: number, count: number): UInt => {
    if (count === 1) return mux(b.bit(low), a, 0);
    const lowerCount = count <= chainedRows ? count - 1 : 2 * Math.ceil(count / 4);
    const lower = rows(low, lowerCount);
    const overlap = lower.shr(lowerCount).extend(a.width + count - lowerCount);
    // Choosing after the adder, not before it, lets one look-up table do both.
    const upper =
      count - lowerCount === 1
        ? mux(b.bit(low + lowerCount), overlap.addWrap(a.extend(overlap)), overlap)
        : overlap.addWrap(rows(low + lowerCount, count - lowerCount));
    return m.name(`${name}_${low + count - 1}_${low}`, concat(upper, lower.truncate(lowerCount)));
  };
  return rows(0, b.width).extend(a.width + b.width);
}
