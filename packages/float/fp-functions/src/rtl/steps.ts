// Operations whose results carry their flags on to the next.
import { addCircuit, multiplyCircuit, type CircuitOptions, type FloatResult } from '@ip/float';
import { bool, concat, uint, type Bool, type Builder, type UInt } from '@ip/hdl';

export const FLAGS_WIDTH = 5;

/** A result, and every exception that was raised on the way to it. */
export interface Flagged {
  readonly bits: UInt;
  readonly flags: UInt;
}

export function flagged(result: FloatResult): Flagged {
  const { bits, invalid, divideByZero, overflow, underflow, inexact } = result;
  return { bits, flags: concat(invalid, divideByZero, overflow, underflow, inexact) };
}

export function unflagged(bits: UInt): Flagged {
  return { bits, flags: uint(FLAGS_WIDTH).zero };
}

export function onlyInvalid(bits: UInt, invalid: Bool): Flagged {
  return { bits, flags: invalid.bits.shl(FLAGS_WIDTH - 1) };
}

export function product(m: Builder, options: CircuitOptions, a: UInt, b: UInt): Flagged {
  return flagged(multiplyCircuit(m, { ...options, dedicatedMultiplier: true }, a, b));
}

/** x + y, or x - y while `subtract` is high. */
export function sum(
  m: Builder,
  options: CircuitOptions & { readonly optimize?: 'speed' },
  [x, y]: readonly [Flagged, Flagged],
  subtract: Bool | boolean = false,
): Flagged {
  const { optimize = 'area' } = options;
  const result = addCircuit(m, { ...options, optimize }, x.bits, y.bits, bool.of(subtract));
  const { bits, flags } = flagged(result);
  return { bits, flags: flags.or(x.flags).or(y.flags) };
}
