import { counted, Refusal } from '@ip/common';
import type { CoreFiles } from '@ip/core';
import { MatrixReader, usualLength, writeMatrices, type Matrix } from '@ip/matrix';
import { MOST_SIZE, type Factors, type MultConfig } from './params.js';

type Lengths = readonly number[];

const TWO_FILES = 'give A and B in a file each, or in one with a blank line between them';

/** The lengths of the rows of the first A and of the first B, in a file that holds both. */
function partedInOne(reader: MatrixReader): [Lengths, Lengths] {
  const [first = [], second] = reader.outline;
  if (second !== undefined) return [first, second];
  // B has as many rows as A has columns.
  const rowsA = first.length - first[0]!;
  if (rowsA < 2) throw reader.refusal(`holds only one matrix; ${TWO_FILES}`);
  return [first.slice(0, rowsA), first.slice(rowsA)];
}

async function* pairsOf(
  [left, right]: readonly [MatrixReader, MatrixReader],
  config: MultConfig,
): AsyncGenerator<Factors[]> {
  const wantedA = { ...config.shapes.a, name: 'A', rowsName: 'rowsA', columnsName: 'columnsA' };
  const wantedB = { ...config.shapes.b, name: 'B', rowsName: 'columnsA', columnsName: 'columnsB' };
  try {
    for (let count = 0; ; count++) {
      const [a, b] = [await left.read(wantedA, config), await right.read(wantedB, config)];
      if (a === undefined && b === undefined) return;
      if (a === undefined || b === undefined) {
        const [reader, name] = a === undefined ? [left, 'A'] : [right, 'B'];
        const sizes = `rowsA is ${config.rowsA}, and columnsA ${config.columnsA}`;
        const lack = `has no ${name} for row 1 of product ${count + 1}`;
        throw reader.refusal(`${lack}, after ${counted(count, 'pair')} of matrices; ${sizes}`);
      }
      yield [{ a, b }];
    }
  } finally {
    await left.close();
    await right.close();
  }
}

export const files: CoreFiles<MultConfig, readonly Factors[], Matrix[]> = {
  doc: '.csv or .npy: one file of A and one of B, or one in which they take turns',

  async open(sources) {
    if (sources.length < 1 || sources.length > 2) {
      throw new Refusal(`found ${counted(sources.length, 'input file')}; ${TWO_FILES}`);
    }
    const notes: string[] = [];
    const open = (index: number): Promise<MatrixReader> =>
      MatrixReader.open(sources[index]!, (text) => notes.push(text));
    const left = await open(0);
    const right = sources.length > 1 ? await open(1) : left;
    const [a, b] = left === right ? partedInOne(left) : [left.outline[0]!, right.outline[0]!];
    const isUnparted = left === right && left.outline.length === 1;
    const style = {
      hasPatterns: left.hasPatterns && right.hasPatterns,
      isStack: left !== right && left.isStack,
    };

    return {
      implied: {
        rowsA: Math.min(a.length, MOST_SIZE),
        columnsA: usualLength(a),
        columnsB: usualLength(b),
      },
      read: (config) => pairsOf([left, right], config),
      async write(config, sink, output, note) {
        await writeMatrices(sink, { ...config.shapes.c, type: config, ...style }, output);
        if (isUnparted)
          note(`no blank line parts A from B, so A is the first ${config.rowsA} rows`);
        notes.forEach((text) => note(text));
      },
    };
  },
};
