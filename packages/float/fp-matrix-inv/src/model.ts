import { range } from '@ip/common';
import type { Model } from '@ip/core';
import { floatAdd, floatDivide, floatMultiply, floatSqrt, oneOf, signBit } from '@ip/float';
import { checkMatrix, elementOf, matrixOf, pairwiseSum, partsOf, type Matrix } from '@ip/matrix';
import type { InvConfig } from './params.js';

/** A real part and, in a complex core, an imaginary one. */
type Value = bigint[];

/** Arithmetic on elements, real or complex, with every operation rounded. */
class Field {
  constructor(private readonly config: InvConfig) {}

  real(bits: bigint): Value {
    return this.config.complex ? [bits, 0n] : [bits];
  }

  negated(bits: bigint): bigint {
    return bits ^ signBit(this.config.format);
  }

  conjugate([real, ...imaginary]: Value): Value {
    return [real!, ...imaginary.map((part) => this.negated(part))];
  }

  scaled(value: Value, factor: bigint): Value {
    return value.map((part) => this.times(part, factor));
  }

  divided(value: Value, divisor: bigint): Value {
    return value.map((part) => floatDivide(this.config, part, divisor).bits);
  }

  root(bits: bigint): bigint {
    return floatSqrt(this.config, bits).bits;
  }

  /** The sum of a conj(b), each in its place k of a row. A place with no pair adds nothing. */
  dot(pairAt: (k: number) => [a: Value, b: Value] | undefined): Value {
    const termAt = (k: number): Value | undefined => {
      const pair = pairAt(k);
      return pair && this.timesConjugate(...pair);
    };
    const add = (a: Value, b: Value): Value => a.map((part, index) => this.plus(part, b[index]!));
    return pairwiseSum(this.config.dimension, termAt, add);
  }

  private timesConjugate([a, b]: Value, [c, d]: Value): Value {
    if (b === undefined || d === undefined) return [this.times(a!, c!)];
    return [
      this.plus(this.times(a!, c!), this.times(b, d)),
      this.plus(this.times(b, c!), this.negated(this.times(a!, d))),
    ];
  }

  private plus(a: bigint, b: bigint): bigint {
    return floatAdd(this.config, a, b).bits;
  }

  private times(a: bigint, b: bigint): bigint {
    return floatMultiply(this.config, a, b).bits;
  }
}

/** Rows that end at the diagonal. */
type Triangle = Value[][];

/** L, where A is L times its conjugate transpose. The diagonal holds its reciprocals. */
function cholesky(field: Field, a: Value[][], one: bigint): Triangle {
  const l: Triangle = a.map(() => []);
  const minusOne = field.real(field.negated(one));
  for (const j of range(a.length)) {
    /** The element of A less the products so far, as one sum. */
    const remainder = (i: number): Value => {
      const excess = field.dot((k) => {
        if (k > j) return undefined;
        return k === j ? [a[i]![j]!, minusOne] : [l[i]![k]!, l[j]![k]!];
      });
      return excess.map((part) => field.negated(part));
    };
    const root = field.root(remainder(j)[0]!);
    l[j]![j] = field.divided(field.real(one), root);
    for (let i = j + 1; i < a.length; i++) l[i]![j] = field.divided(remainder(i), root);
  }
  return l;
}

/** The inverse of L, by back substitution from the last column. */
function triangularInverse(field: Field, l: Triangle): Triangle {
  const x: Triangle = l.map(() => []);
  for (const j of range(l.length).reverse()) {
    const diagonal = l[j]![j]![0]!;
    x[j]![j] = field.real(diagonal);
    for (let k = j + 1; k < l.length; k++) {
      const sum = field.dot((i) =>
        i > j && i <= k ? [x[k]![i]!, field.conjugate(l[i]![j]!)] : undefined,
      );
      x[k]![j] = field.scaled(sum, field.negated(diagonal));
    }
  }
  return x;
}

/** The lower triangle of the conjugate transpose of X, times X. */
function gram(field: Field, x: Triangle): Triangle {
  const adjoint = (i: number, k: number): Value =>
    i === k ? x[k]![k]! : field.conjugate(x[k]![i]!);
  return x.map((row, i) =>
    row.map((_, j) => field.dot((k) => (k >= i ? [adjoint(i, k), adjoint(j, k)] : undefined))),
  );
}

function inverse(config: InvConfig, matrix: Matrix): Matrix {
  const { format, shape } = config;
  checkMatrix('the matrix', matrix, shape, config);
  const field = new Field(config);
  const a = matrix.map((row) => row.map((element) => partsOf(config, element)));
  const l = cholesky(field, a, oneOf(format));
  const lower = gram(field, triangularInverse(field, l));
  return matrixOf(shape, (i, j) =>
    elementOf(format, i >= j ? lower[i]![j]! : field.conjugate(lower[j]![i]!)),
  );
}

export function model(config: InvConfig): Model<readonly Matrix[], Matrix[]> {
  return { push: (matrices) => matrices.map((matrix) => inverse(config, matrix)) };
}
