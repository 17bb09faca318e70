import type { ByteSink } from '@ip/common';
import { partsOf, type ElementType, type Matrix, type Shape } from '../matrix.js';
import { converted } from '../model.js';
import { npyFloats, npyHeader } from './npy.js';
import { extensionOf, refusalIn } from './rows.js';
import { decimalText, elementPattern } from './text-values.js';

export interface MatrixLayout extends Shape {
  readonly type: ElementType;
  /** Text has bit patterns, not decimals. */
  readonly hasPatterns: boolean;
  /** A .npy file has three dimensions, even for one matrix. */
  readonly isStack: boolean;
}

type Chunks = AsyncIterable<readonly Matrix[]>;

const separators: Readonly<Record<string, string>> = { '.csv': ',', '.tsv': '\t', '.txt': ' ' };

async function writeText(
  sink: ByteSink,
  { type, hasPatterns }: MatrixLayout,
  separator: string,
  chunks: Chunks,
): Promise<void> {
  const textOf = hasPatterns ? elementPattern : decimalText;
  const encoder = new TextEncoder();
  let gap = '';
  for await (const matrices of chunks) {
    for (const matrix of matrices) {
      const lines = matrix.map((row) => row.map((bits) => textOf(type, bits)).join(separator));
      await sink.write(encoder.encode(`${gap}${lines.join('\n')}\n`));
      gap = '\n';
    }
  }
}

async function writeNpy(sink: ByteSink, layout: MatrixLayout, chunks: Chunks): Promise<void> {
  const { type, rows, columns, isStack } = layout;
  const { format, complex } = type;
  const [size, stored] =
    [...npyFloats].find(
      ([bytes, { exponentWidth, mantissaWidth }]) =>
        exponentWidth >= format.exponentWidth &&
        mantissaWidth >= format.mantissaWidth &&
        (bytes > 2 || !complex),
    ) ?? [];
  if (size === undefined || stored === undefined) {
    throw refusalIn(sink.name, 'numpy has no type with an exponent of over 11 bits; write .csv');
  }
  if (sink.patch === undefined) {
    throw refusalIn(sink.name, 'a .npy file starts with its length, so it cannot go to a pipe');
  }

  const headerOf = (count: number): Uint8Array =>
    npyHeader(
      complex ? `c${2 * size}` : `f${size}`,
      count === 1 && !isStack ? [rows, columns] : [count, rows, columns],
    );
  let count = 0;
  await sink.write(headerOf(count));
  for await (const matrices of chunks) {
    const parts = matrices.flat(2).flatMap((element) => partsOf(type, element));
    const bytes = new Uint8Array(parts.length * size);
    for (const [index, part] of parts.entries()) {
      let bits = converted(format, stored, part);
      for (let at = 0; at < size; at++, bits >>= 8n) bytes[index * size + at] = Number(bits & 255n);
    }
    await sink.write(bytes);
    count += matrices.length;
  }
  await sink.patch(0, headerOf(count));
}

/** Writes matrices in the form that the sink's extension names; with none, as CSV. */
export async function writeMatrices(
  sink: ByteSink,
  layout: MatrixLayout,
  chunks: Chunks,
): Promise<void> {
  const extension = extensionOf(sink.name) ?? '.csv';
  if (extension === '.npy') return writeNpy(sink, layout, chunks);
  const separator = separators[extension];
  if (separator !== undefined) return writeText(sink, layout, separator, chunks);
  throw refusalIn(sink.name, 'name a file of matrices .csv, .tsv, .txt or .npy');
}
