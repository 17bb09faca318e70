import { shiftRound } from '@ip/fixed-point';
import type { OutputSteps } from './params.js';

/** The value that an exact sum of any size gives. */
export function outputValue(
  { dropBits, rounding, isAbsolute, output }: OutputSteps,
  sum: bigint,
): number {
  const rounded =
    dropBits < 0
      ? sum << BigInt(-dropBits)
      : shiftRound(sum, dropBits, rounding === 'truncate' ? 'floor' : rounding);
  const value = Number(isAbsolute && rounded < 0n ? -rounded : rounded);
  return Math.min(Math.max(value, output.min), output.max);
}

/** The same as a bit pattern, and quickly, for sums below 2^52 in size. */
export function outputSampler({
  dropBits,
  rounding,
  isAbsolute,
  output,
}: OutputSteps): (sum: number) => number {
  const [scale, mask] = [2 ** -dropBits, 2 ** output.bits - 1];
  const { min, max } = output;
  const [rounds, tiesToEven] = [rounding !== 'truncate', rounding === 'halfEven'];
  return (sum) => {
    const exact = sum * scale;
    let value = rounds ? Math.round(exact) : Math.floor(exact);
    if (tiesToEven && value - exact === 0.5 && value % 2 !== 0) value -= 1;
    return Math.min(Math.max(isAbsolute ? Math.abs(value) : value, min), max) & mask;
  };
}
