import { intArray } from '@ip/common';
import type { I32, NewLocal, Statement } from '@ip/wasm';
import type { Output } from './options.js';

/** A way to turn exact sums into results: rounding, overflow and the output's kind of array. */
export interface Finish {
  /** The results that one `step` writes. */
  readonly lanes: number;
  /** Limb k of the sums starts at `source` + k * `limbStride`. */
  step(source: I32, target: I32, local: NewLocal, limbStride: number): Statement;
}

/** Results that become `bigint` are stored in 128 bits, and their overflow is left to do. */
export const bigResultBytes = 16;

export function resultBytesOf({ format }: Output): number {
  const array = intArray(format, 0);
  return Array.isArray(array) ? bigResultBytes : array.BYTES_PER_ELEMENT;
}
