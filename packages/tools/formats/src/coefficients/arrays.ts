import { quoted } from '@ip/common';
import { decodeElements } from '../binary/elements.js';
import { npyHeaderLength, parseNpyHeader } from '../binary/npy-header.js';
import { readJson } from '../json.js';
import { refusalIn } from '../names.js';
import { losesDigits } from '../text/numbers.js';
import { arranged } from './banks.js';
import type { BankLayout } from './types.js';
import { tooExact } from './values.js';

export function readNpyBanks(name: string, bytes: Uint8Array, layout?: BankLayout): number[][] {
  const start = npyHeaderLength(name, bytes);
  const { type, rows, columns, byColumns } = parseNpyHeader(name, bytes.subarray(0, start));
  const [found, promised] = [bytes.length - start, rows * columns * type.bytes];
  if (found !== promised) {
    throw refusalIn(
      name,
      `has ${found} bytes of values, not the ${promised} that its header promises; save it again`,
    );
  }
  const values = decodeElements(bytes.subarray(start), type);
  const valueAt = (row: number, column: number): number => {
    const value = values[byColumns ? column * rows + row : row * columns + column]!;
    const place = columns === 1 ? `[${row}]` : `[${row}, ${column}]`;
    if (typeof value === 'bigint' && losesDigits(String(value))) {
      throw refusalIn(name, `element ${place}: ${tooExact(String(value))}`);
    }
    if (Number.isFinite(Number(value))) return Number(value) + 0;
    throw refusalIn(name, `element ${place}: ${value} is not finite; put a number in its place`);
  };
  const table = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => valueAt(row, column)),
  );
  return arranged(table, layout);
}

export function readJsonBanks(name: string, bytes: Uint8Array, layout?: BankLayout): number[][] {
  const list = readJson(name, bytes);
  if (!Array.isArray(list)) {
    throw refusalIn(
      name,
      'holds no array; write [1, 2, 1] for a filter or [[1, 2], [3, 4]] for banks',
    );
  }
  const numbersOf = (items: unknown, place: string): number[] => {
    if (!Array.isArray(items)) throw refusalIn(name, `element ${place} is not a list like [0]`);
    return items.map((item: unknown, index) => {
      if (typeof item === 'number') return item + 0;
      const found = quoted(JSON.stringify(item));
      throw refusalIn(name, `element ${place}[${index}] is ${found}; put a number in its place`);
    });
  };
  if (!Array.isArray(list[0])) {
    return arranged(
      numbersOf(list, '').map((value) => [value]),
      layout,
    );
  }
  const rows = list.map((row, index) => numbersOf(row, `[${index}]`));
  const ragged = rows.findIndex((row) => row.length !== rows[0]!.length);
  if (ragged >= 0 && layout !== 'flat') {
    const lengths = `[${ragged}] has ${rows[ragged]!.length} values but [0] has ${rows[0]!.length}`;
    throw refusalIn(name, `bank lengths differ: ${lengths}; pad the shorter with zeros`);
  }
  return arranged(rows, layout ?? 'rows');
}
