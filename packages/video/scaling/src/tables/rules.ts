import { maxOf, minOf, type IntFormat } from '@ip/common';
import type { Table } from '../scaling.js';

function fits(format: IntFormat, value: number): boolean {
  return value >= minOf(format) && value <= maxOf(format);
}

export const rangeText = (format: IntFormat): string => `${minOf(format)} to ${maxOf(format)}`;

/** The first tap that does not fit, in words. */
export function tapOutside(table: Table, format: IntFormat): string | undefined {
  for (const [phase, row] of table.entries()) {
    const tap = row.findIndex((value) => !fits(format, value));
    if (tap >= 0) return `tap ${tap} of phase ${phase} is ${row[tap]}`;
  }
  return undefined;
}

/** The first two taps of one phase whose sum does not fit, in words. */
export function pairOutside(table: Table, format: IntFormat): string | undefined {
  for (const [phase, row] of table.entries()) {
    const sorted = row.toSorted((a, b) => a - b);
    for (const [a = 0, b = 0] of [sorted, sorted.toReversed()]) {
      if (!fits(format, a + b)) return `in phase ${phase}, ${a} and ${b} sum to ${a + b}`;
    }
  }
  return undefined;
}

/** The first phase that is not the mirror image of its partner, in words. */
export function asymmetry(table: Table): string | undefined {
  const { length } = table;
  const phase = table.findIndex(
    (row, index) => 2 * index > length && row.join() !== table[length - index]!.toReversed().join(),
  );
  return phase < 0 ? undefined : `phase ${phase} is not phase ${length - phase} in reverse`;
}

/** The first phase whose gain differs from that of phase 0, in words. */
export function unequalSum(table: Table): string | undefined {
  const sums = table.map((row) => row.reduce((sum, value) => sum + value, 0));
  const phase = sums.findIndex((sum) => sum !== sums[0]);
  return phase < 0 ? undefined : `phase 0 sums to ${sums[0]}, but phase ${phase} to ${sums[phase]}`;
}
