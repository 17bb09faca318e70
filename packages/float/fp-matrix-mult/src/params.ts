import { ParameterRefusal, range } from '@ip/common';
import { int, type ParamsOf } from '@ip/core';
import { checkedFormat } from '@ip/float';
import { matrixParams, sizeChoice, type Matrix, type MatrixConfig, type Shape } from '@ip/matrix';

export const MOST_SIZE = 256;

export const params = {
  rowsA: int({ min: 2, max: MOST_SIZE, default: 8, doc: 'Rows of A, and of C' }),
  columnsA: int({ min: 8, max: MOST_SIZE, default: 8, doc: 'Columns of A, and rows of B' }),
  columnsB: int({ min: 2, max: MOST_SIZE, default: 8, doc: 'Columns of B, and of C' }),
  vectorSize: sizeChoice([8, 16, 32, 64, 96, 128], {
    default: 8,
    doc: 'Multipliers, and banks of B. It divides columnsA, and sets the order of sums',
  }),
  memoryBlocks: int({
    min: 1,
    max: 64,
    default: 4,
    doc: 'Banks of A, which never change a result; the default rises if the sizes need more',
  }),
  ...matrixParams,
};

export type MultParams = ParamsOf<typeof params>;

export interface MultConfig extends MultParams, MatrixConfig {
  readonly complex: false;
  readonly shapes: Readonly<Record<'a' | 'b' | 'c', Shape>>;
  /** The stretches of `vectorSize` elements in a row of A. */
  readonly runs: number;
}

/** The operands of one product. */
export interface Factors {
  readonly a: Matrix;
  readonly b: Matrix;
}

/** The values of `memoryBlocks` that keep the multipliers busy. */
export function legalMemoryBlocks(vectorSize: number, columnsB: number): number[] {
  return range(vectorSize).filter(
    (blocks) => vectorSize % blocks === 0 && blocks * columnsB >= vectorSize,
  );
}

export function derive(given: MultParams, isSet: (name: string) => boolean): MultConfig {
  const { rowsA, columnsA, columnsB, vectorSize } = given;
  if (columnsA % vectorSize !== 0) {
    const reason = `found ${columnsA}, but it must be a multiple of vectorSize, ${vectorSize}`;
    throw new ParameterRefusal('columnsA', reason);
  }
  const legal = legalMemoryBlocks(vectorSize, columnsB);
  const memoryBlocks = isSet('memoryBlocks')
    ? given.memoryBlocks
    : Math.max(given.memoryBlocks, legal[0]!);
  if (!legal.includes(memoryBlocks)) {
    throw new ParameterRefusal(
      'memoryBlocks',
      `found ${memoryBlocks}, but it must divide vectorSize, be smaller than it, and be at least ` +
        `vectorSize / columnsB: with ${vectorSize} and ${columnsB}, one of ${legal.join(', ')}`,
    );
  }
  return {
    ...given,
    memoryBlocks,
    format: checkedFormat(given),
    complex: false,
    runs: columnsA / vectorSize,
    shapes: {
      a: { rows: rowsA, columns: columnsA },
      b: { rows: columnsA, columns: columnsB },
      c: { rows: rowsA, columns: columnsB },
    },
  };
}
