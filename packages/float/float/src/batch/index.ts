import { Refusal } from '@ip/common';
import { roundingModes, widthOf } from '../format.js';
import type { FloatFormat, RoundingMode, Subnormals } from '../format.js';
import { chunkLength, compileKernel, type PatternBytes } from './kernel.js';
import { operations, type BatchOperation } from './operations.js';

export type { BatchOperation };

/** Bit patterns, in the narrowest of these that holds the format. */
export type PatternArray = Uint8Array | Uint16Array | Uint32Array | BigUint64Array;

export interface BatchOptions {
  readonly format: FloatFormat;
  /** By default, `ieee`. */
  readonly subnormals?: Subnormals;
  /** By default, `nearestEven`. */
  readonly rounding?: RoundingMode;
}

export interface BatchResults<A extends PatternArray> {
  readonly bits: A;
  /** For each result, a sum of `Flag` values. */
  readonly flags: Uint8Array;
}

/** Takes an array for each operand. With `into`, it allocates nothing. */
export type BatchOperator = <A extends PatternArray>(
  operands: readonly A[],
  into?: BatchResults<A>,
) => BatchResults<A>;

const arrayKinds = [Uint8Array, Uint16Array, Uint32Array, BigUint64Array];

function checkChoice(name: string, value: string, allowed: readonly string[]): void {
  if (allowed.includes(value)) return;
  throw new Refusal(`${name} is ${value}; it must be one of ${allowed.join(', ')}`);
}

function checkFormat(format: FloatFormat): void {
  const { exponentWidth, mantissaWidth, noInfinity = false } = format;
  const isWithin = (value: number, min: number, max: number): boolean =>
    Number.isInteger(value) && value >= min && value <= max;
  const fits = isWithin(exponentWidth, 3, 31) && isWithin(mantissaWidth, 2, 52);
  if (fits && widthOf(format) <= 64 && !noInfinity) return;
  throw new Refusal(
    `a format of ${exponentWidth} exponent bits and ${mantissaWidth} fraction bits has no batch ` +
      'arithmetic; it needs 3 to 31 and 2 to 52 of them, at most 64 bits in all, and an infinity',
  );
}

function checkArray(
  name: string,
  array: PatternArray,
  kind: { name: string },
  length: number,
): void {
  // By tag and not by class, so that Node's buffers and another realm's arrays pass.
  const found = array[Symbol.toStringTag] as string | undefined;
  if (found !== kind.name)
    throw new Refusal(`${name} is ${found ?? 'no typed array'}; it must be ${kind.name}`);
  if (array.length !== length)
    throw new Refusal(`${name} has ${array.length} items, not ${length}`);
}

function refuseWidth(operands: readonly PatternArray[], width: number): never {
  const limit = 1n << BigInt(width);
  const indexes = operands.map((array) => array.findIndex((bits) => bits >= limit));
  const operand = indexes.findIndex((index) => index >= 0);
  throw new Refusal(`item ${indexes[operand]} of operand ${operand} is wider than ${width} bits`);
}

const bytesOf = (array: PatternArray): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** IEEE 754 arithmetic on whole arrays, with flags. It compiles WebAssembly, so keep the result. */
export function batchOperator(operation: BatchOperation, options: BatchOptions): BatchOperator {
  const { format, subnormals = 'ieee', rounding = 'nearestEven' } = options;
  checkChoice('the operation', operation, Object.keys(operations));
  checkChoice('subnormals', subnormals, ['flush', 'ieee']);
  checkChoice('rounding', rounding, roundingModes);
  checkFormat(format);

  const width = widthOf(format);
  const kind = arrayKinds.find(({ BYTES_PER_ELEMENT }) => 8 * BYTES_PER_ELEMENT >= width)!;
  const size = kind.BYTES_PER_ELEMENT as PatternBytes;
  const kernel = compileKernel(operation, { format, subnormals, rounding }, size);

  return <A extends PatternArray>(operands: readonly A[], into?: BatchResults<A>) => {
    if (operands.length !== kernel.operands.length) {
      throw new Refusal(
        `${operation} takes a list of ${kernel.operands.length}, not ${operands.length}`,
      );
    }
    const { length } = operands[0]!;
    operands.forEach((array, index) => checkArray(`operand ${index}`, array, kind, length));
    const results = into ?? { bits: new kind(length) as A, flags: new Uint8Array(length) };
    checkArray('the array for the results', results.bits, kind, length);
    checkArray('the array for the flags', results.flags, Uint8Array, length);

    for (let start = 0; start < length; start += chunkLength) {
      const count = Math.min(chunkLength, length - start);
      operands.forEach((array, index) => {
        kernel.operands[index]!.set(bytesOf(array.subarray(start, start + count)));
      });
      const seen = BigInt.asUintN(64, kernel.run(count));
      if (seen >> BigInt(width) !== 0n) refuseWidth(operands, width);
      bytesOf(results.bits).set(kernel.bits.subarray(0, count * size), start * size);
      results.flags.set(kernel.flags.subarray(0, count), start);
    }
    return results;
  };
}
