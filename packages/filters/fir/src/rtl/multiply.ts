import { mux, reduceTree, type SInt } from '@ip/hdl';

/** The operand width of a common hard multiplier. */
const hardWidth = 18;

/** A constant as signed powers of two, no two of them adjacent: the fewest there can be. */
function signedDigits(constant: bigint): { shift: number; isNegative: boolean }[] {
  const digits = [];
  for (let rest = constant, shift = 0; rest !== 0n; rest >>= 1n, shift++) {
    if ((rest & 1n) === 0n) continue;
    const isNegative = (rest & 3n) === 3n;
    digits.push({ shift, isNegative });
    rest += isNegative ? 1n : -1n;
  }
  return digits;
}

/** The product from shifts and adders alone. */
function softProduct(a: SInt, b: SInt): SInt {
  const [wide, narrow] = b.constant !== undefined || b.width <= a.width ? [a, b] : [b, a];
  const width = a.width + b.width;
  const rows =
    narrow.constant === undefined
      ? narrow.toBools().map((bit, shift) => ({
          row: mux(bit, wide, 0).shl(shift),
          isNegative: shift === narrow.width - 1,
        }))
      : signedDigits(narrow.constant).map(({ shift, isNegative }) => ({
          row: wide.shl(shift),
          isNegative,
        }));

  const sumOf = (negative: boolean): SInt => {
    const chosen = rows.filter(({ isNegative }) => isNegative === negative).map(({ row }) => row);
    const sum = chosen.length === 0 ? wide.type.zero : reduceTree(chosen, (x, y) => x.add(y));
    return sum.resize(width);
  };
  return sumOf(false).subWrap(sumOf(true));
}

/**
 * `a` times `b`. A product is reckoned at a LUT for each pair of bits, and one of at most
 * `softLuts` is built from adders. So is the part of a wide one that overhangs a hard multiplier.
 */
export function multiply(a: SInt, b: SInt, softLuts: number): SInt {
  if (a.width * b.width <= softLuts) return softProduct(a, b);

  const [wide, narrow] = a.width >= b.width ? [a, b] : [b, a];
  const overhang = wide.width - hardWidth;
  if (overhang <= 0 || overhang * narrow.width > softLuts) return a.mul(b);

  const high = multiply(wide.shr(overhang), narrow, softLuts).shl(overhang);
  const low = softProduct(narrow, wide.slice(overhang - 1, 0).toSigned());
  return high.addWrap(low.resize(high));
}
