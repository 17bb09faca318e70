import { Flag } from '../format.js';
import { unpackFloat, withSign, type Unpacked } from './encoding.js';
import type { Arithmetic } from './round.js';

export interface Comparison {
  readonly order: 'less' | 'equal' | 'greater' | 'unordered';
  readonly flags: number;
}

/** A `signaling` comparison is invalid for any NaN, a quiet one only for a signalling NaN. */
export function floatCompare(
  options: Pick<Arithmetic, 'format' | 'subnormals'> & { readonly signaling?: boolean },
  a: bigint,
  b: bigint,
): Comparison {
  const { format, subnormals, signaling = false } = options;
  const [x, y] = [unpackFloat(format, a, subnormals), unpackFloat(format, b, subnormals)];
  if (x.kind === 'nan' || y.kind === 'nan') {
    const invalid = signaling || x.signaling || y.signaling;
    return { order: 'unordered', flags: invalid ? Flag.invalid : 0 };
  }
  const rank = ({ kind, negative }: Unpacked, bits: bigint): bigint =>
    kind === 'zero' ? 0n : withSign(format, false, bits) * (negative ? -1n : 1n);
  const difference = rank(x, a) - rank(y, b);
  return { order: difference < 0n ? 'less' : difference > 0n ? 'greater' : 'equal', flags: 0 };
}
