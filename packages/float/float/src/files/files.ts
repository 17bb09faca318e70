import { counted, quoted, Refusal, type ByteSink, type ByteSource } from '@ip/common';
import type { CoreFiles } from '@ip/core';
import type { TableRow } from '@ip/formats';
import { fallbackOf, mapPorts, type Encodings, type Patterns } from '../family/signature.js';
import { readHeadedTable, refusalAt } from './headed-table.js';
import { patternText, readValue } from './values.js';

type Note = (message: string) => void;

/** The column of each input, or -1 for one that may be left out and is. */
function columnsOf(
  source: ByteSource,
  inputs: Encodings,
  header: TableRow,
  note: Note,
): Record<string, number> {
  const names = header.cells.map((cell) => cell.toLowerCase());
  const columns = mapPorts(inputs, (encoding, port) => {
    const column = names.indexOf(port.toLowerCase());
    if (column !== names.lastIndexOf(port.toLowerCase())) {
      throw refusalAt(source, header.line, `two columns are named ${port}`);
    }
    if (column >= 0 || fallbackOf(encoding) !== undefined) return column;
    const found = `the header has ${quoted(header.cells.join(','), 80)}`;
    throw refusalAt(source, header.line, `${found}, but no column ${port}`);
  });

  const read = Object.values(columns);
  const unread = header.cells.filter((cell, column) => cell !== '' && !read.includes(column));
  if (unread.length > 0) {
    const ports = `with these parameters the inputs are ${Object.keys(inputs).join(', ')}`;
    note(`${counted(unread.length, 'column')} not read, ${quoted(unread.join(','), 80)}: ${ports}`);
  }
  return columns;
}

/** Streams the operations of a table whose header names the inputs. */
export async function* readOperations(
  source: ByteSource,
  inputs: Encodings,
  note: Note = () => {},
): AsyncGenerator<Patterns[]> {
  let header: { cells: readonly string[]; columns: Record<string, number> } | undefined;
  let hasOverflowed = false;

  const operationOf = ({ cells, line }: TableRow): Patterns => {
    const { cells: names, columns } = header!;
    if (cells.length > names.length) {
      const reason = `found ${counted(cells.length, 'value')} for ${counted(names.length, 'column')}`;
      throw refusalAt(source, line, `${reason}; check the separator and the decimal mark`);
    }
    return mapPorts(inputs, (encoding, port) => {
      const column = columns[port]!;
      if (column < 0) return fallbackOf(encoding);
      const reading = readValue(encoding, cells[column] ?? '');
      if (reading.problem !== undefined)
        throw refusalAt(source, line, `${port} ${reading.problem}`);
      if (reading.overflows === true && !hasOverflowed) {
        hasOverflowed = true;
        note(refusalAt(source, line, `${port} is too large for the format, and overflows`).message);
      }
      return reading.bits;
    });
  };

  const required = Object.keys(inputs).filter((port) => fallbackOf(inputs[port]!) === undefined);
  const optional = Object.keys(inputs).filter((port) => !required.includes(port));
  for await (const rows of readHeadedTable(source, required, optional)) {
    const [first] = rows;
    if (first?.kind === 'header') {
      header = { cells: first.cells, columns: columnsOf(source, inputs, first, note) };
    } else if (first !== undefined) yield rows.map(operationOf);
  }
}

/** Writes a header that names the outputs, and a row for each operation. */
export async function writeResults(
  sink: ByteSink,
  outputs: Encodings,
  chunks: AsyncIterable<readonly Patterns[]>,
): Promise<void> {
  const extension = /\.[^./\\]*$/.exec(sink.name)?.[0].toLowerCase() ?? '.csv';
  if (!['.csv', '.txt', '.tsv'].includes(extension)) {
    throw new Refusal(`${sink.name}: results are text, so name the file .csv, .txt or .tsv`);
  }
  const separator = extension === '.tsv' ? '\t' : ',';
  const ports = Object.entries(outputs);
  const rowOf = (results: Patterns): string =>
    `${ports.map(([name, encoding]) => patternText(encoding, results[name]!)).join(separator)}\n`;

  // The header waits for the first rows, so that a refused file prints nothing.
  let header = `${Object.keys(outputs).join(separator)}\n`;
  const encoder = new TextEncoder();
  for await (const chunk of chunks) {
    await sink.write(encoder.encode(header + chunk.map(rowOf).join('')));
    header = '';
  }
  if (header !== '') await sink.write(encoder.encode(header));
}

/** The files of any core whose data is operations on named ports. */
export const operatorFiles: CoreFiles<
  { readonly signature: { readonly inputs: Encodings; readonly outputs: Encodings } },
  readonly Patterns[],
  Patterns[]
> = {
  doc: '.csv whose header names the inputs; a value is a decimal number, inf, nan, or 0x and a bit pattern',

  open(sources) {
    const [source] = sources;
    if (source === undefined || sources.length > 1) {
      throw new Refusal(`an operator takes one input file, not ${sources.length}`);
    }
    const notes: string[] = [];
    return Promise.resolve({
      implied: {},
      read: ({ signature }) => readOperations(source, signature.inputs, (text) => notes.push(text)),
      async write({ signature }, sink, output, note) {
        await writeResults(sink, signature.outputs, output);
        notes.forEach((text) => note(text));
      },
    });
  },
};
