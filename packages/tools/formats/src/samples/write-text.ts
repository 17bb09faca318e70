import type { IntArray } from '@ip/common';

/** A sign, sixteen digits and a separator. */
const MAX_VALUE_BYTES = 18;
const LF = 0x0a;
const MINUS = 0x2d;
const ZERO = 0x30;

/** Encodes blocks as rows of decimal integers. Each result is valid until the next call. */
export function textEncoder(channels: number, separator: string): (values: IntArray) => Uint8Array {
  let scratch = new Uint8Array(0);
  return (values) => {
    if (Array.isArray(values)) {
      const end = (index: number): string => ((index + 1) % channels === 0 ? '\n' : separator);
      return new TextEncoder().encode(values.map((value, index) => value + end(index)).join(''));
    }
    const most = values.length * MAX_VALUE_BYTES;
    if (scratch.length < most) scratch = new Uint8Array(most);
    return putRows(scratch, values, channels, separator.charCodeAt(0));
  };
}

/** Fills `bytes` from its end, since digits come lowest first. */
function putRows(
  bytes: Uint8Array,
  values: Exclude<IntArray, bigint[]>,
  channels: number,
  separator: number,
): Uint8Array {
  let at = bytes.length;
  for (let index = values.length - 1, column = 0; index >= 0; index--) {
    bytes[--at] = column === 0 ? LF : separator;
    if (++column === channels) column = 0;
    const value = values[index]!;
    let rest = Math.abs(value);
    if (!(rest <= 2 ** 53)) throw new RangeError(`the sample ${value} is not an exact integer`);
    while (rest >= 2 ** 31) {
      const tenth = Math.floor(rest / 10);
      bytes[--at] = ZERO + (rest - 10 * tenth);
      rest = tenth;
    }
    let small = rest | 0;
    do {
      const tenth = (small / 10) | 0;
      bytes[--at] = ZERO + (small - 10 * tenth);
      small = tenth;
    } while (small > 0);
    if (value < 0) bytes[--at] = MINUS;
  }
  return bytes.subarray(at);
}
