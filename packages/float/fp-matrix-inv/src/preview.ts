import type { Panel, PreviewContext } from '@ip/core';
import { errorChart, matrixOf, matrixTable, numberOf, partsOf, type Matrix } from '@ip/matrix';
import type { InvConfig } from './params.js';

/** The size of each element of A times its inverse, less the identity. */
function residualsOf(config: InvConfig, matrix: Matrix, inverse: Matrix): number[][] {
  const numbers = (patterns: Matrix): number[][][] =>
    patterns.map((row) =>
      row.map((element) => partsOf(config, element).map((part) => numberOf(config.format, part))),
    );
  const [a, x] = [numbers(matrix), numbers(inverse)];
  return matrixOf(config.shape, (i, j) => {
    let [real, imaginary] = [i === j ? -1 : 0, 0];
    for (const [k, row] of x.entries()) {
      const [p = 0, below = 0] = a[Math.max(i, k)]![Math.min(i, k)]!;
      const q = Math.sign(i - k) * below;
      const [r = 0, s = 0] = row[j]!;
      real += p * r - q * s;
      imaginary += p * s + q * r;
    }
    return Math.hypot(real, imaginary);
  });
}

export async function preview(
  config: InvConfig,
  context: PreviewContext<readonly Matrix[], Matrix[]>,
): Promise<Panel[]> {
  const matrix = context.input?.flat()[0] ?? context.stimulus()[0]![0]!;
  const inverse = (await context.run([[matrix]])).flat()[0]!;
  const what = 'The matrix times its inverse, less the identity, in double precision';
  return [
    ...errorChart('Residual', what, residualsOf(config, matrix, inverse)),
    matrixTable('Matrix', matrix, config),
    matrixTable('Inverse', inverse, config),
  ];
}
