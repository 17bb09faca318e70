import { range } from '@ip/common';
import type { Model } from '@ip/core';
import { batchOperator, floatAdd, floatMultiply, widthOf, type PatternArray } from '@ip/float';
import { checkMatrix, matrixOf, pairwiseSum, type Matrix } from '@ip/matrix';
import type { Factors, MultConfig } from './params.js';

type Elementwise = (a: PatternArray, b: PatternArray) => PatternArray;

/** Arithmetic on all the elements of C at once. */
interface Arrays {
  of(patterns: readonly bigint[]): PatternArray;
  readonly add: Elementwise;
  readonly multiply: Elementwise;
}

function arraysOf({ format, subnormals, rounding }: MultConfig): Arrays {
  const narrow = [Uint8Array, Uint16Array, Uint32Array].find(
    (kind) => 8 * kind.BYTES_PER_ELEMENT >= widthOf(format),
  );
  const of = (patterns: readonly bigint[]): PatternArray =>
    narrow === undefined ? BigUint64Array.from(patterns) : new narrow(patterns.map(Number));

  const elementwise = (name: 'add' | 'multiply', scalar: typeof floatAdd): Elementwise => {
    const arithmetic = { format, subnormals, rounding };
    if (rounding === 'faithful') {
      return (a, b) =>
        of(range(a.length).map((at) => scalar(arithmetic, BigInt(a[at]!), BigInt(b[at]!)).bits));
    }
    const batch = batchOperator(name, { ...arithmetic, rounding });
    return (a, b) => batch([a, b]).bits;
  };
  return {
    of,
    add: elementwise('add', floatAdd),
    multiply: elementwise('multiply', floatMultiply),
  };
}

function product(config: MultConfig, arrays: Arrays, { a, b }: Factors): Matrix {
  const { rowsA, columnsB, vectorSize, runs, shapes } = config;
  checkMatrix('A', a, shapes.a, config);
  checkMatrix('B', b, shapes.b, config);

  const zeros = new Array<bigint>(rowsA * columnsB).fill(0n);
  const [left, right] = [arrays.of(zeros), arrays.of(zeros)];

  /** Column k of A times row k of B. */
  const outerProduct = (k: number): PatternArray => {
    const [column, row] = [arrays.of(a.map((each) => each[k]!)), arrays.of(b[k]!)];
    for (const i of range(rowsA)) {
      left.fill(column[i] as never, i * columnsB, (i + 1) * columnsB);
      right.set(row as never, i * columnsB);
    }
    return arrays.multiply(left, right);
  };
  const sumOfRun = (run: number): PatternArray =>
    pairwiseSum(vectorSize, (lane) => outerProduct(run * vectorSize + lane), arrays.add);

  const c = range(runs)
    .map(sumOfRun)
    .reduce((sum, next) => arrays.add(sum, next));
  return matrixOf(shapes.c, (i, j) => BigInt(c[i * columnsB + j]!));
}

export function model(config: MultConfig): Model<readonly Factors[], Matrix[]> {
  const arrays = arraysOf(config);
  return { push: (jobs) => jobs.map((factors) => product(config, arrays, factors)) };
}
