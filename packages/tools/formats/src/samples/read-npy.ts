import { memorySource } from '@ip/common';
import { ByteReader, joined } from '../binary/byte-reader.js';
import {
  NPY_PREFIX_BYTES,
  npyHeaderLength,
  parseNpyHeader,
  type NpyHeader,
} from '../binary/npy-header.js';
import { limits, MEBIBYTE } from '../limits.js';
import { refusalIn } from '../names.js';
import { binaryBlocks, cutShort } from './binary-blocks.js';
import { checkChannelLimit } from './columns.js';
import type { SampleReader } from './types.js';

export async function openNpy(reader: ByteReader): Promise<SampleReader> {
  const { name } = reader.source;
  const prefix = await reader.take(NPY_PREFIX_BYTES);
  const rest = await reader.take(npyHeaderLength(name, prefix) - prefix.length);
  const header = parseNpyHeader(name, joined([prefix, rest]));
  const { type, columns: channels } = header;
  const byteLength = header.rows * channels * type.bytes;
  checkChannelLimit(name, channels);
  if (header.byColumns && byteLength > limits.fortranBytes) {
    throw refusalIn(
      name,
      `is in Fortran order, which is read only up to ${limits.fortranBytes / MEBIBYTE} MiB; ` +
        'save numpy.ascontiguousarray(x) instead',
    );
  }
  const checkRest = async (): Promise<void> => {
    if ((await reader.some(1)).length === 0) return;
    throw refusalIn(name, 'goes on after its array; save one array to a file');
  };
  const format =
    type.kind === 'float' ? undefined : { width: 8 * type.bytes, signed: type.kind === 'int' };
  return {
    kind: 'npy',
    channels,
    async *blocks(columns) {
      try {
        const rows = header.byColumns ? await transposed(reader, header) : reader;
        yield* binaryBlocks(rows, { type, channels, byteLength, format, checkRest }, columns);
      } finally {
        await reader.close();
      }
    },
  };
}

async function transposed(reader: ByteReader, header: NpyHeader): Promise<ByteReader> {
  const { name } = reader.source;
  const { rows, columns, type } = header;
  const byRows = new Uint8Array(rows * columns * type.bytes);
  const stored = await reader.take(byRows.length);
  if (stored.length < byRows.length) {
    throw cutShort(name, stored.length, byRows.length, columns * type.bytes);
  }
  for (let column = 0, from = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++) {
      const to = (row * columns + column) * type.bytes;
      for (let byte = 0; byte < type.bytes; byte++) byRows[to + byte] = stored[from++]!;
    }
  }
  return new ByteReader(memorySource(name, byRows));
}
