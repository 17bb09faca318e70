import { range } from '@ip/common';
import { fixedToFloat, Flag, floatToFloat, type FloatFormat, type Reading } from '@ip/float';
import { limits } from '@ip/formats';
import type { ByteQueue } from './byte-queue.js';
import { npyFloats, readNpyHeader, unsignedOf, type NpyHeader } from './npy.js';
import { MOST_COLUMNS, refusalIn, type FileRow, type RowSource } from './rows.js';
import { joinParts } from './text-values.js';

/** A real number in the file, rounded once to the core's format. */
function readPart({ kind, littleEndian }: NpyHeader, bytes: Uint8Array, to: FloatFormat): Reading {
  const stored = unsignedOf(bytes, littleEndian);
  const nearest = { subnormals: 'ieee', rounding: 'nearestEven' } as const;
  const from = { width: 8 * bytes.length, fractionWidth: 0, signed: kind === 'i' };
  const { bits, flags } = 'fc'.includes(kind)
    ? floatToFloat({ ...nearest, format: npyFloats.get(bytes.length)!, to }, stored)
    : fixedToFloat({ ...nearest, format: to, from }, stored);
  return { bits, overflows: (flags & Flag.overflow) !== 0 };
}

/** The bytes of the element in a column. */
type RowBytes = (column: number) => Uint8Array;

function fileRow(header: NpyHeader, index: number, bytesAt: RowBytes): FileRow {
  const [rows, length] = header.shape.slice(-2) as [number, number];
  const isComplex = header.kind === 'c';
  const size = header.bytes / (isComplex ? 2 : 1);
  return {
    place: header.shape.length === 3 ? `matrix ${Math.floor(index / rows) + 1}` : '',
    opens: index % rows === 0,
    length,
    isComplex,
    hasPatterns: false,
    read(column, type) {
      const parts = range(isComplex ? 2 : 1).map((part) =>
        readPart(header, bytesAt(column).subarray(part * size, (part + 1) * size), type.format),
      );
      return joinParts(type, parts, 'the value');
    },
  };
}

async function* fileRows(
  name: string,
  queue: ByteQueue,
  header: NpyHeader,
): AsyncGenerator<FileRow> {
  const { bytes: size, shape, isFortran } = header;
  const [rows, columns] = shape.slice(-2) as [number, number];
  const count = shape.length === 3 ? shape[0]! : 1;
  const take = async (elements: number): Promise<(at: number) => Uint8Array> => {
    const bytes = await queue.take(elements * size);
    if (bytes.length === elements * size) return (at) => bytes.subarray(at * size, (at + 1) * size);
    throw refusalIn(name, `ends before its shape, (${shape.join(', ')}), is filled; save it again`);
  };

  try {
    const whole = isFortran ? await take(count * rows * columns) : undefined;
    for (let index = 0; index < count * rows; index++) {
      const [matrix, row] = [Math.floor(index / rows), index % rows];
      const bytesAt: RowBytes =
        whole === undefined
          ? await take(columns)
          : (column) => whole(matrix + count * (row + rows * column));
      yield fileRow(header, index, bytesAt);
    }
    if ((await queue.take(1)).length > 0) {
      throw refusalIn(name, 'goes on after its array; save several matrices with numpy.stack');
    }
  } finally {
    await queue.close();
  }
}

/** `queue` is just past the magic string. */
export async function openNpy(name: string, queue: ByteQueue): Promise<RowSource> {
  const header = await readNpyHeader(name, queue);
  const { shape, bytes, isFortran } = header;
  if (shape.at(-1)! > MOST_COLUMNS) {
    throw refusalIn(name, `has ${shape.at(-1)} columns; a row has at most ${MOST_COLUMNS}`);
  }
  if (isFortran && shape.reduce((all, each) => all * each, bytes) > limits.fortranBytes) {
    const limit = `is in Fortran order, which is read only up to ${limits.fortranBytes >> 20} MiB`;
    throw refusalIn(name, `${limit}; save numpy.ascontiguousarray(x) instead`);
  }
  return { rows: fileRows(name, queue, header), mayRunOn: false, isStack: shape.length === 3 };
}
