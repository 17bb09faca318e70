import type { Harness } from '@ip/bench';
import { ceilDiv, range } from '@ip/common';
import { mux, pack, typeOf, type Bool, type Signal, type Type } from '@ip/hdl';

/** A new random value on each clock. */
export function noiseOf<S extends Signal>(h: Harness, name: string, type: Type<S>): S {
  if (type.width === 0) return type.zero;
  const word = h.noise(name);
  const words = range(ceilDiv(type.width, word.width)).map(() => word);
  return pack(words).truncate(type.width).as(type);
}

/** `value` while it is meant, and else noise, which shows up a design that looks at other times. */
export function orNoise<S extends Signal>(h: Harness, name: string, isMeant: Bool, value: S): S {
  return h.m.name(`${name}_lines`, mux(isMeant, value, noiseOf(h, name, typeOf(value))));
}
