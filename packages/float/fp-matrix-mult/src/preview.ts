import type { Panel, PreviewContext } from '@ip/core';
import { errorChart, matrixOf, matrixTable, numberOf, type Matrix } from '@ip/matrix';
import type { Factors, MultConfig } from './params.js';

/** Each error, over the sum of the sizes of its terms, which is what rounding errors grow with. */
function errorsOf({ format, shapes }: MultConfig, factors: Factors, result: Matrix): number[][] {
  const numbers = (matrix: Matrix): number[][] =>
    matrix.map((row) => row.map((bits) => numberOf(format, bits)));
  const [a, b, c] = [numbers(factors.a), numbers(factors.b), numbers(result)];
  return matrixOf(shapes.c, (i, j) => {
    const terms = a[i]!.map((each, k) => each * b[k]![j]!);
    const sum = terms.reduce((total, term) => total + term);
    return Math.abs(c[i]![j]! - sum) / terms.reduce((total, term) => total + Math.abs(term), 0);
  });
}

export async function preview(
  config: MultConfig,
  context: PreviewContext<readonly Factors[], Matrix[]>,
): Promise<Panel[]> {
  const factors = context.input?.flat()[0] ?? context.stimulus()[0]![0]!;
  const c = (await context.run([[factors]])).flat()[0]!;
  const what = 'The distance from a product in double precision, over the sum of |a b|';
  return [
    ...errorChart('Error of C', what, errorsOf(config, factors, c)),
    matrixTable('A', factors.a, config),
    matrixTable('B', factors.b, config),
    matrixTable('C', c, config),
  ];
}
