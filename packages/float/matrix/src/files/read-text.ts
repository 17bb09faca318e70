import { counted, type ByteSource } from '@ip/common';
import { readLines, readTable, type TableRow } from '@ip/formats';
import { MOST_COLUMNS, refusalIn, type FileRow, type Note, type RowSource } from './rows.js';
import { complexParts, isPattern, readElement } from './text-values.js';

const INDEX_NAME = /^(|index|idx|row|unnamed: ?0)$/i;

/** Takes the brackets and blanks out of `(1 + 2j)`, which would be read as a list. */
function withTightComplex(text: string): string {
  if (!/[ij]\b/i.test(text)) return text;
  return text
    .replace(/(?<=[\d.]) {0,20}([-+]) {0,20}(?=[\d.][\d.,]{0,60}(?:e[-+]?\d{1,9})?[ij]\b)/gi, '$1')
    .replace(/\(([-+\w.,]{1,200}[ij])\)/gi, '$1');
}

/** A matrix has several columns, so where a line has only commas, none is a decimal mark. */
function withPlainCommas(text: string): string {
  return /[;|\t"]|[^\s,]\s+[^\s,]/.test(text) ? text : text.replace(/, ?/g, ', ');
}

async function* tableRows(source: ByteSource): AsyncGenerator<TableRow> {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const encoder = new TextEncoder();
    for await (const { text } of readLines(source)) {
      yield encoder.encode(`${withPlainCommas(withTightComplex(text))}\n`);
    }
  }
  const isValue = (word: string): boolean => word.length > 1 && complexParts(word) !== undefined;
  const tidied = { name: source.name, chunks: chunks() };
  for await (const rows of readTable(tidied, { keepLines: true, isValue })) yield* rows;
}

/** A row of cells, and whether a blank line or a header came before it. */
type Spaced = TableRow & { readonly isApart: boolean };

/** Drops the header, its repeats, and a first column that it shows to hold labels. */
async function* dataRows(source: ByteSource): AsyncGenerator<Spaced> {
  let header: readonly string[] | undefined;
  let isApart = true;
  for await (const row of tableRows(source)) {
    if (row.kind === 'header') header = row.cells;
    if (row.kind !== 'row' || row.cells.join() === header?.join()) {
      isApart = true;
      continue;
    }
    if (row.cells.length > MOST_COLUMNS) {
      const reason = `found ${counted(row.cells.length, 'value')}; a row has at most ${MOST_COLUMNS}`;
      throw refusalIn(source.name, reason, `line ${row.line}`);
    }
    const hasLabels = header !== undefined && INDEX_NAME.test(header[0]!);
    yield { ...row, cells: hasLabels ? row.cells.slice(1) : row.cells, isApart };
    isApart = false;
  }
}

/** pandas heads columns `0,1,2`, and gives a float its point even when it is whole. */
function isNumbering(name: string, first: Spaced, second: Spaced | undefined, note: Note): boolean {
  if (!first.cells.every((cell, index) => cell === String(index))) return false;
  const isHeader = second?.cells.every((cell) => /[.e]/i.test(cell)) === true;
  const reading = isHeader
    ? 'a header; write 0.0 if it is data'
    : 'data; delete it if it is a header';
  note(refusalIn(name, `0, 1, ... is read as ${reading}`, `line ${first.line}`).message);
  return isHeader;
}

function fileRow({ line, cells }: Spaced, opens: boolean): FileRow {
  return {
    place: `line ${line}`,
    opens,
    length: cells.length,
    isComplex: cells.some((cell) => complexParts(cell) !== undefined),
    hasPatterns: cells.every(isPattern),
    read: (column, type) => readElement(type, cells[column]!),
  };
}

async function* fileRows(source: ByteSource, note: Note): AsyncGenerator<FileRow> {
  const rows = dataRows(source);
  const next = async (): Promise<Spaced | undefined> =>
    (await rows.next()).value as Spaced | undefined;
  try {
    let [first, second] = [await next(), await next()];
    if (first === undefined) return;
    if (isNumbering(source.name, first, second, note)) [first, second] = [second!, await next()];
    yield fileRow(first, true);
    if (second === undefined) return;

    // No matrix has a single row, so a blank line here is spacing, and parts nothing.
    const blanksPart = !second.isApart;
    yield fileRow(second, false);
    for await (const row of rows) yield fileRow(row, row.isApart && blanksPart);
  } finally {
    await rows.return(undefined);
  }
}

/** A row of a matrix on each line, and perhaps a blank line between matrices. */
export function openText(source: ByteSource, note: Note): RowSource {
  return { rows: fileRows(source, note), mayRunOn: true, isStack: false };
}
