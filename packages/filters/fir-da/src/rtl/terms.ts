import { bitsFor } from '@ip/common';
import { concat, IntType, mux, type Bool, type Builder, type Int } from '@ip/hdl';

/** The extremes of a value, which keep each adder as narrow as it can be. */
export interface Bounds {
  readonly min: bigint;
  readonly max: bigint;
}

/** A value that counts 2^shift times. */
export interface Term extends Bounds {
  readonly value: Int;
  readonly shift: number;
}

export function typeHolding({ min, max }: Bounds): IntType {
  const signed = min < 0n;
  return new IntType(Math.max(1, bitsFor(min, signed), bitsFor(max, signed)), signed);
}

function add(a: Term, b: Term): Term {
  if (b.shift < a.shift) return add(b, a);
  const gap = b.shift - a.shift;
  const bounds = { min: a.min + (b.min << BigInt(gap)), max: a.max + (b.max << BigInt(gap)) };
  const type = typeHolding(bounds);

  // The bits of `a` that lie below `b` need no adder.
  const width = Math.max(type.width, gap + 1);
  const wide = a.value.resize(width).bits;
  const high = wide.shr(gap).addWrap(b.value.resize(width - gap).bits);
  const value = concat(high, wide.truncate(gap)).truncate(type).as(type);
  return { ...bounds, value, shift: a.shift };
}

export function delayed(m: Builder, name: string, term: Term): Term {
  return { ...term, value: m.delay(name, term.value) };
}

/** The sum of the terms through `levels` levels of adders, with registers between the levels. */
export function sumOf(m: Builder, name: string, terms: readonly Term[], levels: number): Term {
  if (levels <= 1) return terms.reduce(add);
  const half = 2 ** (levels - 1);
  const parts = [terms.slice(0, half), terms.slice(half)].filter(({ length }) => length > 0);
  return parts
    .map((part, index) => {
      const label = `${name}${'ab'[index]}`;
      return delayed(m, label, sumOf(m, label, part, levels - 1));
    })
    .reduce(add);
}

/** The term or, while `inverts` is high, one less than its negative. */
export function invertedIf(inverts: Bool, term: Term): Term {
  const [low, high] = [term.min << BigInt(term.shift), term.max << BigInt(term.shift)];
  const bounds = { min: low < ~high ? low : ~high, max: high > ~low ? high : ~low };
  const type = typeHolding(bounds);
  const plain = term.value.shl(term.shift).resize(type).as(type);
  return { ...bounds, value: plain.xor(mux(inverts, type.zero.not(), 0)), shift: 0 };
}
