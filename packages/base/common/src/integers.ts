/** The width and signedness of a two's complement or plain binary integer. */
export interface IntFormat {
  readonly width: number;
  readonly signed: boolean;
}

/** Integers in bulk. A `Float64Array` holds up to 53 bits exactly; wider ones are `bigint`. */
export type IntArray = Int16Array | Int32Array | Float64Array | bigint[];

/** Samples of several channels, interleaved: `data[time * channels + channel]`. */
export interface SampleBlock {
  readonly channels: number;
  readonly data: IntArray;
}

export function minOf({ width, signed }: IntFormat): bigint {
  return signed && width > 0 ? -(1n << BigInt(width - 1)) : 0n;
}

export function maxOf({ width, signed }: IntFormat): bigint {
  return (1n << BigInt(signed && width > 0 ? width - 1 : width)) - 1n;
}

/** `value` modulo 2^width, in the format's range. */
export function wrapTo({ width, signed }: IntFormat, value: bigint): bigint {
  return signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
}

/** The fewest bits that hold `value`. */
export function bitsFor(value: bigint, signed: boolean): number {
  const magnitude = value < 0n ? ~value : value;
  return (magnitude === 0n ? 0 : magnitude.toString(2).length) + (signed ? 1 : 0);
}

/** The bits needed to count `count` things: ceil(log2(count)), and 0 for one thing. */
export function clog2(count: number): number {
  return count <= 1 ? 0 : bitsFor(BigInt(count - 1), false);
}

export function ceilDiv(dividend: number, divisor: number): number {
  return Math.ceil(dividend / divisor);
}

export function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** 0, 1, ... count - 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** Zeros in the smallest kind of array that holds every value of the format. */
export function intArray({ width, signed }: IntFormat, length: number): IntArray {
  const signedWidth = signed ? width : width + 1;
  if (signedWidth <= 16) return new Int16Array(length);
  if (signedWidth <= 32) return new Int32Array(length);
  if (signedWidth <= 54) return new Float64Array(length);
  return new Array<bigint>(length).fill(0n);
}

/** Stores a value in an array of any kind. */
export function setInt(array: IntArray, index: number, value: number | bigint): void {
  if (Array.isArray(array)) array[index] = BigInt(value);
  else array[index] = Number(value);
}

/** The values, in the smallest kind of array that holds the format. They must fit it. */
export function intArrayOf(format: IntFormat, values: ArrayLike<number | bigint>): IntArray {
  const array = intArray(format, values.length);
  for (let index = 0; index < values.length; index++) setInt(array, index, values[index]!);
  return array;
}

export function toBigInts(values: ArrayLike<number | bigint>): bigint[] {
  return Array.from(values, (value) => BigInt(value));
}
