import { bool, mux, uintUpTo, type Bool, type Builder, type UInt, type Value } from '@ip/hdl';
import { requireCount } from './require.js';

export interface CounterOptions {
  readonly modulus: number;
  readonly enable?: Value<Bool>;
  /** Makes it 0 on the next clock, with or without `enable`. */
  readonly clear?: Value<Bool>;
}

export interface Counter {
  readonly value: UInt;
  /** The value is `modulus - 1`. */
  readonly isLast: Bool;
}

/** `value + 1` modulo `modulus`, for a value below it. */
export function successor(value: UInt, modulus: number): UInt {
  if (modulus === 1) return value.type.zero;
  const next = value.addWrap(1);
  return modulus === 2 ** value.width ? next : mux(value.eq(modulus - 1), 0, next);
}

/** Counts enabled clocks from 0, its value after reset. A modulus of 1 costs no register. */
export function counter(m: Builder, name: string, options: CounterOptions): Counter {
  const { modulus, enable = true, clear } = options;
  requireCount(`counter ${name}: modulus`, modulus, 1);
  const type = uintUpTo(modulus - 1);
  if (modulus === 1) return { value: type.zero, isLast: bool.of(true) };

  const value = m.reg(name, type, { reset: 0 });
  m.when(enable, () => value.next(successor(value, modulus)));
  if (clear !== undefined) m.when(clear, () => value.next(0));
  return { value, isLast: m.scope(name).name('is_last', value.eq(modulus - 1)) };
}
