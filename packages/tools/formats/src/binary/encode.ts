import type { IntArray } from '@ip/common';
import { viewOf } from './byte-reader.js';
import { HOST_IS_LITTLE_ENDIAN } from './elements.js';

/** Encodes blocks as little-endian signed integers. Each result is valid until the next call. */
export function integerEncoder(size: number): (values: IntArray) => Uint8Array {
  let scratch = new Uint8Array(0);
  return (values) => {
    const length = values.length * size;
    const isInteger = values instanceof Int16Array || values instanceof Int32Array;
    if (isInteger && values.BYTES_PER_ELEMENT === size && HOST_IS_LITTLE_ENDIAN) {
      return new Uint8Array(values.buffer, values.byteOffset, length);
    }
    if (!isInteger || values.BYTES_PER_ELEMENT > size) checkFits(values, 8 * size);
    if (scratch.length < length) scratch = new Uint8Array(length);
    const bytes = scratch.subarray(0, length);
    if (Array.isArray(values) && size === 8) putBigInts(bytes, values);
    else
      putNumbers(bytes, Array.isArray(values) ? Float64Array.from(values, Number) : values, size);
    return bytes;
  };
}

/** A value beyond the declared format is the caller's bug, but it must not be wrapped. */
function checkFits(values: IntArray, bits: number): void {
  const bound = 2 ** (bits - 1);
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    if (value >= -bound && value < bound) continue;
    throw new RangeError(`the sample ${value} does not fit the ${bits} bits of its file`);
  }
}

function putBigInts(bytes: Uint8Array, values: readonly bigint[]): void {
  const view = viewOf(bytes);
  values.forEach((value, index) => view.setBigInt64(8 * index, value, true));
}

function putNumbers(bytes: Uint8Array, values: Exclude<IntArray, bigint[]>, size: number): void {
  if (HOST_IS_LITTLE_ENDIAN && size === 2)
    return new Int16Array(bytes.buffer, 0, values.length).set(values);
  if (HOST_IS_LITTLE_ENDIAN && size === 4)
    return new Int32Array(bytes.buffer, 0, values.length).set(values);
  const view = viewOf(bytes);
  for (let index = 0, at = 0; index < values.length; index++, at += size) {
    const value = values[index]!;
    view.setUint16(at, value, true);
    if (size === 3) view.setUint8(at + 2, value >> 16);
    else if (size > 3) view.setUint16(at + 2, value >> 16, true);
    if (size === 8) view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
  }
}
