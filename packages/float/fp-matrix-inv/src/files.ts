import { Refusal } from '@ip/common';
import type { CoreFiles } from '@ip/core';
import { MatrixReader, usualLength, writeMatrices, type Matrix } from '@ip/matrix';
import { dimensions, type InvConfig } from './params.js';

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
        try {
          for (;;) {
            const matrix = await reader.read({ ...wanted, ...config.shape }, config);
            if (matrix === undefined) return;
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
