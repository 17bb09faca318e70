import { maxOf, minOf, quoted, Refusal } from '@ip/common';
import type { FixedValue } from './fixed-value.js';
import type { QFormat } from './format.js';
import { overflowModes, roundingModes, type Overflow, type Rounding } from './modes.js';
import { shiftRound } from './values.js';

/** What to do with the bits that a format has no room for. */
export interface Conversion {
  readonly rounding?: Rounding;
  readonly overflow?: Overflow;
}

/**
 * What `FixedValue` and `FixedSignal` share, so that `function f<T extends Fixed<T>>(x: T): T` is
 * both a model and a circuit. Operands may have any formats. Only `convert` loses anything.
 */
export interface Fixed<T extends Fixed<T>> {
  /** Only a type: what a comparison gives, `boolean` for values and `Bool` for signals. */
  readonly condition: unknown;
  readonly format: QFormat;

  /** One integer bit more than the format that holds both. */
  add(other: T): T;
  /** As wide as a sum, and always signed. */
  sub(other: T): T;
  /** As many integer bits and fraction bits as both together. */
  mul(other: T): T;
  /** Signed, with one integer bit more. */
  neg(): T;
  /** Unsigned, and as wide. */
  abs(): T;
  /** Times 2^`exponent`. Only the format changes. */
  scale(exponent: number): T;

  eq(other: T): T['condition'];
  ne(other: T): T['condition'];
  lt(other: T): T['condition'];
  le(other: T): T['condition'];
  gt(other: T): T['condition'];
  ge(other: T): T['condition'];
  /** This where `condition` holds and `other` where not, in the format that holds both. */
  where(condition: T['condition'], other: T): T;

  /** Rounds, then fits. A mode may be left out only if no value of this format would need it. */
  convert(format: QFormat, conversion?: Conversion): T;
  /** A constant of the same kind as this. */
  constant(value: FixedValue): T;
}

/** Refuses a mode that does not exist, which a caller without types can give. */
export function checkModes({ rounding, overflow }: Conversion): void {
  const check = (kind: string, mode: string | undefined, modes: readonly string[]): void => {
    if (mode === undefined || modes.includes(mode)) return;
    throw new Refusal(`the ${kind} mode is ${quoted(mode)}; use one of ${modes.join(', ')}`);
  };
  check('rounding', rounding, roundingModes);
  check('overflow', overflow, overflowModes);
}

/** `raw` with `dropBits` fewer fraction bits, or more if that is negative. */
export function rescale(raw: bigint, dropBits: number, rounding: Rounding): bigint {
  return dropBits < 0 ? raw << BigInt(-dropBits) : shiftRound(raw, dropBits, rounding);
}

/** Both modes of a conversion. The formats alone decide, so values and signals refuse alike. */
export function modesFor(from: QFormat, to: QFormat, given: Conversion): Required<Conversion> {
  checkModes(given);
  const { rounding = 'floor', overflow = 'wrap' } = given;
  const dropBits = from.fractionBits - to.fractionBits;
  const refuse = (need: string): never => {
    throw new Refusal(`converting ${from.toString()} to ${to.toString()} needs ${need}`);
  };

  if (given.rounding === undefined && dropBits > 0) refuse('a rounding mode');
  if (given.overflow === undefined) {
    const lowest = rescale(minOf(from), dropBits, rounding);
    const highest = rescale(maxOf(from), dropBits, rounding);
    if (lowest < minOf(to) || highest > maxOf(to)) refuse('an overflow mode');
  }
  return { rounding, overflow };
}
