import type { Signal, Type, Value, Wire } from '@ip/hdl';

/** Stands for an output with no port: it reads as `value`, and what is set is dropped. */
export function dropped<S extends Signal>(type: Type<S>, value: Value<S>): Wire<S> {
  return Object.assign(type.of(value), { set: () => undefined });
}

/** Stands for an output with no port that the other side takes to be `value`, as it must be. */
export function tied<S extends Signal>(port: string, type: Type<S>, value: Value<S>): Wire<S> {
  const set = (given: Value<S>): void => {
    if (type.of(given).eq(value).constant === 1n) return;
    throw new RangeError(`there is no port ${port}, so it can only be set to ${String(value)}`);
  };
  return Object.assign(type.of(value), { set });
}
