import type { IntArray } from '@ip/common';
import { viewOf } from './byte-reader.js';

/** How one value is stored in a binary file. */
export interface ElementType {
  readonly kind: 'int' | 'uint' | 'float';
  readonly bytes: number;
  readonly littleEndian: boolean;
}

export const HOST_IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** The values in `bytes`. Plain 16- and 32-bit integers share its memory where they can. */
export function decodeElements(bytes: Uint8Array, type: ElementType): IntArray {
  const count = bytes.length / type.bytes;
  const native = type.kind === 'int' && type.littleEndian === HOST_IS_LITTLE_ENDIAN;
  if (native && (type.bytes === 2 || type.bytes === 4)) {
    const { buffer, byteOffset } =
      bytes.byteOffset % type.bytes === 0 ? bytes : new Uint8Array(bytes);
    return type.bytes === 2
      ? new Int16Array(buffer, byteOffset, count)
      : new Int32Array(buffer, byteOffset, count);
  }
  const view = viewOf(bytes);
  const { littleEndian } = type;
  if (type.kind !== 'float' && type.bytes === 8) return decodeInt64(view, type);
  if (type.bytes === 3) return decodeInt24(bytes, littleEndian);
  if (type.kind === 'uint' && type.bytes === 1) return new Int16Array(bytes);
  const read = READERS[`${type.kind}${type.bytes}`]!;
  const values = arrayFor(type, count);
  for (let index = 0; index < count; index++) {
    values[index] = read(view, index * type.bytes, littleEndian);
  }
  return values;
}

const READERS: Record<string, (view: DataView, at: number, littleEndian: boolean) => number> = {
  int1: (view, at) => view.getInt8(at),
  int2: (view, at, littleEndian) => view.getInt16(at, littleEndian),
  int4: (view, at, littleEndian) => view.getInt32(at, littleEndian),
  uint2: (view, at, littleEndian) => view.getUint16(at, littleEndian),
  uint4: (view, at, littleEndian) => view.getUint32(at, littleEndian),
  float2: (view, at, littleEndian) => halfToNumber(view.getUint16(at, littleEndian)),
  float4: (view, at, littleEndian) => view.getFloat32(at, littleEndian),
  float8: (view, at, littleEndian) => view.getFloat64(at, littleEndian),
};

function arrayFor({ kind, bytes }: ElementType, count: number): Exclude<IntArray, bigint[]> {
  if (kind === 'float' || (kind === 'uint' && bytes === 4)) return new Float64Array(count);
  return kind === 'int' && bytes <= 2 ? new Int16Array(count) : new Int32Array(count);
}

function decodeInt24(bytes: Uint8Array, littleEndian: boolean): Int32Array {
  const values = new Int32Array(bytes.length / 3);
  const [low, high] = littleEndian ? [0, 2] : [2, 0];
  for (let index = 0, at = 0; index < values.length; index++, at += 3) {
    values[index] = ((bytes[at + high]! << 24) >> 8) | (bytes[at + 1]! << 8) | bytes[at + low]!;
  }
  return values;
}

/** int64 is numpy's default and mostly holds small values, which are spared `bigint`. */
function decodeInt64(view: DataView, { kind, littleEndian }: ElementType): IntArray {
  const values = new Float64Array(view.byteLength / 8);
  const [low, high] = littleEndian ? [0, 4] : [4, 0];
  const signed = kind === 'int';
  for (let index = 0, at = 0; index < values.length; index++, at += 8) {
    const top = view.getInt32(at + high, littleEndian);
    if (top >= 2 ** 21 || top < (signed ? -(2 ** 21) : 0)) {
      return Array.from(values, (_, each) =>
        signed
          ? view.getBigInt64(8 * each, littleEndian)
          : view.getBigUint64(8 * each, littleEndian),
      );
    }
    values[index] = top * 2 ** 32 + view.getUint32(at + low, littleEndian);
  }
  return values;
}

function halfToNumber(bits: number): number {
  const sign = bits >> 15 === 0 ? 1 : -1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}
