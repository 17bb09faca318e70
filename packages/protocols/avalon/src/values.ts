import { maxOf, minOf, Refusal, type IntFormat } from '@ip/common';

/** An integer as a test or a file gives it. */
export type Whole = number | bigint;

/** `value`, if it fits the format. `what` is as in `operation 3: the address`. */
export function fitted(what: string, value: Whole, format: IntFormat): bigint {
  const [min, max] = [minOf(format), maxOf(format)];
  const isWhole = typeof value === 'bigint' || Number.isSafeInteger(value);
  if (isWhole && value >= min && value <= max) return BigInt(value);
  throw new Refusal(`${what} is ${value}; it must be a whole number from ${min} to ${max}`);
}

/** The value for place `index`, of one value for all places or a list of them. */
export function valueAt(values: Whole | readonly Whole[], index: number): Whole {
  return typeof values === 'object' ? values[index]! : values;
}
