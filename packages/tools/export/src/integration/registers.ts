import { ceilDiv, clog2 } from '@ip/common';
import type { AddressMap, MappedField } from '@ip/core';

/** A word takes 1, 2, 4... bytes of a processor's addresses. */
export const wordBytes = ({ dataWidth }: AddressMap): number => 2 ** clog2(ceilDiv(dataWidth, 8));

export const maskOf = ({ width, offset }: MappedField): bigint =>
  ((1n << BigInt(width)) - 1n) << BigInt(offset);

/** A field's bits after reset, unshifted, in one register of an array. */
export function resetBits({ resets, width }: MappedField, index: number): bigint | undefined {
  const value = resets[index];
  return value === undefined ? undefined : BigInt.asUintN(width, value);
}

export const resetsAlike = ({ resets }: MappedField): boolean => new Set(resets).size <= 1;

/** `rxLevel` becomes `RX_LEVEL`. */
export function upperName(name: string): string {
  return name
    .replace(/([a-z0-9])([A-Z])/g, '$1_$2')
    .replace(/\W/g, '_')
    .toUpperCase();
}
