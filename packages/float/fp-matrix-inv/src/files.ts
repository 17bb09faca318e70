import { Refusal } from '@ip/common';
import type { CoreFiles } from '@ip/core';
import { MatrixReader, numberOf, partsOf, usualLength, writeMatrices } from '@ip/matrix';
import type { Matrix } from '@ip/matrix';
import { dimensions, type InvConfig } from './params.js';

/** Names the first element above the diagonal that does not mirror its partner below. */
function asymmetryOf(config: InvConfig, matrix: Matrix): string | undefined {
  const partsAt = (i: number, j: number): number[] =>
    partsOf(config, matrix[i]![j]!).map((part) => numberOf(config.format, part));
  for (let i = 0; i < matrix.length; i++) {
    for (let j = i + 1; j < matrix.length; j++) {
      const [real, imaginary = 0] = partsAt(i, j);
      const [lowerReal, lowerImaginary = 0] = partsAt(j, i);
      if (real === lowerReal && imaginary === -lowerImaginary) continue;
      return `row ${i + 1}, column ${j + 1} does not mirror row ${j + 1}, column ${i + 1}`;
    }
  }
  return undefined;
}

export const files: CoreFiles<InvConfig, readonly Matrix[], Matrix[]> = {
  doc: '.csv with a row on each line and a blank line between matrices, or .npy; complex as in 1+2j',

  async open(sources) {
    const [source] = sources;
    if (source === undefined || sources.length > 1) {
      throw new Refusal(`the inverse takes one input file, not ${sources.length}`);
    }
    const notes: string[] = [];
    const reader = await MatrixReader.open(source, (text) => notes.push(text));
    const { hasPatterns, isStack, isComplex } = reader;
    const dimension = usualLength(reader.outline[0]!);
    const isOffered = dimensions.includes(dimension);
    const wanted = {
      name: 'the matrix',
      rowsName: 'dimension',
      columnsName: 'dimension',
      advice: isOffered ? '' : `; it can be ${dimensions.join(', ')}`,
    };

    return {
      implied: { ...(isOffered && { dimension }), ...(isComplex && { complex: true }) },
      async *read(config) {
        let asymmetry: string | undefined;
        try {
          for (let count = 1; ; count++) {
            const matrix = await reader.read({ ...wanted, ...config.shape }, config);
            if (matrix === undefined) return;
            if (asymmetry === undefined) {
              asymmetry = asymmetryOf(config, matrix);
              if (asymmetry !== undefined) {
                notes.push(`in matrix ${count}, ${asymmetry}; only the lower triangle counts`);
              }
            }
            yield [matrix];
          }
        } finally {
          await reader.close();
        }
      },
      async write(config, sink, output, note) {
        await writeMatrices(sink, { ...config.shape, type: config, hasPatterns, isStack }, output);
        notes.forEach((text) => note(text));
      },
    };
  },
};
