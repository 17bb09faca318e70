import { counted, range, Refusal } from '@ip/common';
import { widthOf, type FloatFormat } from '@ip/float';

/** Rows of bit patterns. A complex element has its real part in the low half. */
export type Matrix = readonly (readonly bigint[])[];

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

/** What the bits of an element mean. */
export interface ElementType {
  readonly format: FloatFormat;
  readonly complex: boolean;
}

export function elementWidth({ format, complex }: ElementType): number {
  return widthOf(format) * (complex ? 2 : 1);
}

/** The real part and, if the type has one, the imaginary part. */
export function partsOf({ format, complex }: ElementType, element: bigint): bigint[] {
  const width = widthOf(format);
  return complex ? [BigInt.asUintN(width, element), element >> BigInt(width)] : [element];
}

export function elementOf(format: FloatFormat, [real = 0n, imaginary = 0n]: bigint[]): bigint {
  return real | (imaginary << BigInt(widthOf(format)));
}

export function matrixOf<T>(
  { rows, columns }: Shape,
  at: (row: number, column: number) => T,
): T[][] {
  return range(rows).map((row) => range(columns).map((column) => at(row, column)));
}

/** Refuses a matrix of another shape, or with an element that is no pattern of this type. */
export function checkMatrix(name: string, matrix: Matrix, shape: Shape, type: ElementType): void {
  const width = elementWidth(type);
  if (matrix.length !== shape.rows) {
    throw new Refusal(`${name} has ${counted(matrix.length, 'row')}, but must have ${shape.rows}`);
  }
  const isWrong = (bits: bigint): boolean =>
    typeof bits !== 'bigint' || BigInt.asUintN(width, bits) !== bits;
  for (const [index, row] of matrix.entries()) {
    const place = `row ${index + 1} of ${name}`;
    if (row.length !== shape.columns) {
      const found = counted(row.length, 'element');
      throw new Refusal(`${place} has ${found}, but must have ${shape.columns}`);
    }
    const column = row.findIndex(isWrong);
    if (column < 0) continue;
    const wanted = `a bit pattern of ${width} bits, as a bigint`;
    throw new Refusal(`${place} holds ${String(row[column])}, but an element must be ${wanted}`);
  }
}
