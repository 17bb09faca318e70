import { bitLength, largestOf, type FloatFormat } from '@ip/float';
import { patternOf, referencePrecision } from '../operands.js';
import { Real } from '../precise/real.js';

/** The patterns of n and of 10^n, for each n from 1 up whose power the format holds exactly. */
export function exactPowersOfTen(format: FloatFormat): { exponent: bigint; power: bigint }[] {
  const bitsOf = (value: bigint): bigint => patternOf(format, Real.of(value, referencePrecision));
  const found = [];
  for (let n = 1n; bitLength(5n ** n) <= format.mantissaWidth + 1; n++) {
    const power = bitsOf(10n ** n);
    if (power <= largestOf(format)) found.push({ exponent: bitsOf(n), power });
  }
  return found;
}
