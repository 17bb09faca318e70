import { quoted, type ByteSource } from '@ip/common';
import { parseInteger, readTable } from '@ip/formats';
import type { Chunk } from '../chunks.js';
import { refusalIn } from './names.js';

/** Rows of one block. There is at least one. */
export interface RowBatch extends Required<Chunk> {
  readonly rows: readonly TextRow[];
}

export interface TextRow {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Starts the line that picks the code set of the blocks after it. */
export const codeSetWord = 'sel_code';

const batchRows = 4096;

export function isErasure(cell: string): boolean {
  return cell === 'x' || cell === 'X';
}

/** The value of a whole number in any decimal spelling. */
export function wholeNumberIn(cell: string): number | undefined {
  const quick = Number(cell);
  if (Number.isInteger(quick) && String(quick) === cell) return quick;
  const exact = parseInteger(cell);
  return exact === undefined ? undefined : Number(exact);
}

function codeSetIn(name: string, { line, cells }: TextRow, count: number): number {
  const written = cells
    .join(' ')
    .slice(codeSetWord.length)
    .replace(/^[\s=:]+/, '');
  if (/^\d+$/.test(written) && Number(written) < count) return Number(written);
  const allowed = count === 1 ? '0, as there is one code set' : `from 0 to ${count - 1}`;
  const reason = `${codeSetWord} is ${quoted(written)}, but it must be ${allowed}`;
  throw refusalIn(name, reason, `line ${line}`);
}

/** The rows of a text file, in blocks that blank lines end. */
export async function* rowBatches(source: ByteSource, codeSets: number): AsyncGenerator<RowBatch> {
  const isValue = (word: string): boolean => isErasure(word) || word.startsWith(codeSetWord);
  let rows: TextRow[] = [];
  let codeSet = 0;
  const take = (last: boolean): RowBatch => {
    const batch = { rows, codeSet, last };
    rows = [];
    return batch;
  };

  for await (const table of readTable(source, { integers: true, isValue })) {
    for (const row of table) {
      if (row.kind === 'header') continue;
      const picksCode = row.cells[0]?.startsWith(codeSetWord) === true;
      if (rows.length > 0 && (row.kind === 'blank' || picksCode)) yield take(true);
      if (picksCode) codeSet = codeSetIn(source.name, row, codeSets);
      else if (row.kind === 'row') {
        if (rows.length === batchRows) yield take(false);
        rows.push(row);
      }
    }
  }
  if (rows.length > 0) yield take(true);
}
