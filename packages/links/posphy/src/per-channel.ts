import { counted, ParameterRefusal } from '@ip/common';
import type { Param } from '@ip/core';
import * as z from 'zod/mini';

export const maxChannels = 8;

export type PerChannel<T> = T | readonly NonNullable<T>[];

/** A parameter that takes one value for all channels, or a list with one for each. */
export function perChannel<T>(item: Param<T>): Param<PerChannel<T>> {
  const one = item.schema as z.ZodMiniType<NonNullable<T>>;
  return {
    schema: z.union([one, z.array(one).check(z.minLength(1), z.maxLength(maxChannels))]),
    doc: item.doc,
    allowed: `${item.allowed}, or a list with one for each channel`,
    choices: `${item.choices ?? item.allowed}; or a list`,
    default: item.default,
    fromText(text) {
      const values = text.split(',').map((part) => item.fromText(part));
      return values.length === 1 ? values[0] : values;
    },
  };
}

export function valueFor<T>(name: string, value: PerChannel<T>, index: number, count: number): T {
  if (!Array.isArray(value)) return value as T;
  if (value.length === count) return value[index] as T;
  const found = `found a list of ${value.length} for ${counted(count, 'channel')}`;
  throw new ParameterRefusal(name, `${found}; give one value for all, or one for each`);
}
