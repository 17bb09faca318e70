import { quoted, Refusal, type ByteSource } from '@ip/common';
import { limits, readLines, TableParser, type Line, type TableRow } from '@ip/formats';
import { isComment, joinCellLines, shielded, writtenCells } from './free-text.js';

const BATCH_LINES = 2048;
const SEPARATORS = [';', '\t', '|', ','];

/** Opens each line for the parser, which would otherwise drop empty columns at the left. */
const ANCHOR = 'x';
const MISSING = 'missing';

/** Rules and fences, which come along when a table is copied from Markdown. */
const DECORATION = /^```\w*\s*$|^[\s|:+]*---[-\s|:+]*$/;
const COMMENT = /(#|%|\/\/).*/;
const VALUE = /^\W?(0x\w+|\.?\d[\d.]*(e\W?\d+)?|inf|nan)$/;
const DECIMAL_COMMA = /^\s*[^\w\s,"]?\d[\d.]*,\d+(e\W?\d+)?\s*$/i;

export function refusalAt({ name }: { name: string }, line: number, reason: string): Refusal {
  return new Refusal(`${name === '-' ? 'standard input' : name}, line ${line}: ${reason}`);
}

async function nextBatch(lines: AsyncIterator<Line>): Promise<Line[]> {
  const batch: Line[] = [];
  for (let size = 0; batch.length < BATCH_LINES && size < 1 << 20;) {
    const next = await lines.next();
    if (next.done === true) break;
    batch.push(next.value);
    size += next.value.text.length;
  }
  return batch;
}

function namesIn(header: string, separator: string): string[] {
  return writtenCells(header, separator).map((cell) =>
    cell.replaceAll('"', '').trim().toLowerCase(),
  );
}

/** The separator at which a line splits so that each of `names` is a cell, among others. */
function exactSeparator(header: string, names: readonly string[]): string | undefined {
  return SEPARATORS.find((separator) => {
    const cells = namesIn(header, separator);
    return cells.length > 1 && names.every((name) => cells.includes(name.toLowerCase()));
  });
}

/** With one column there is no separator to see, and a comma between digits is a decimal mark. */
function separatorOf(header: string, below: readonly Line[]): string {
  const used = SEPARATORS.find((separator) => header.includes(separator));
  if (used !== undefined) return used;
  if (/\S\s+\S/.test(header)) return ' ';
  return below.some(({ text }) => DECIMAL_COMMA.test(text)) ? ';' : ',';
}

/** Splits lines at a separator that is known. */
class RowSplitter {
  private readonly parser: TableParser;

  constructor(
    name: string,
    private readonly separator: string,
    /** For each column, whether it holds no operand. */
    private readonly isFree: readonly boolean[],
  ) {
    this.parser = new TableParser(name, { isValue: () => true });
    this.parser.push({ number: 0, text: `sep=${separator}`, guessed: false });
  }

  push(lines: readonly Line[]): TableRow[] {
    const rows = lines.flatMap((line) => this.parser.push({ ...line, text: this.anchored(line) }));
    return unanchored(rows);
  }

  end(): TableRow[] {
    return unanchored(this.parser.end());
  }

  private anchored({ text }: Line): string {
    if (DECORATION.test(text)) return '';
    // A lone `""` is how a table of one column saves a missing value, which is no blank line.
    if (text === '""') return MISSING;
    const { separator, isFree, parser } = this;
    return ANCHOR + separator + (parser.inComment ? text : shielded(text, separator, isFree));
  }
}

function unanchored(rows: readonly TableRow[]): TableRow[] {
  return rows
    .filter(({ cells }) => cells.length > 1 || cells[0] === MISSING)
    .map((row) => ({ ...row, cells: row.cells.slice(1) }));
}

/**
 * The rows of a table, of which the first is its header, which is known by `names`. Only those
 * columns and the `optional` ones hold values. `readTable` guesses the separator from the numbers,
 * and must doubt `1,5`; here the header settles it.
 */
export async function* readHeadedTable(
  source: ByteSource,
  names: readonly string[],
  optional: readonly string[] = [],
): AsyncGenerator<TableRow[]> {
  const lines = joinCellLines(readLines(source));
  try {
    const start = await nextBatch(lines);
    const header = headerIn(source, start, names);
    const above = start.filter(({ number }) => number < header.number);
    const below = start.slice(above.length + 1);
    const declared = above.map(({ text }) => /^\s*"?sep=(.)/i.exec(text)?.[1]);
    const exact = exactSeparator(header.text, names);
    const separator =
      declared.find((each) => each !== undefined) ??
      exact ??
      separatorOf(header.text.replace(COMMENT, ''), below);
    const read = [...names, ...optional].map((name) => name.toLowerCase());
    const cells = exact === separator ? namesIn(header.text, separator) : [];
    const isFree = cells.map((cell) => !read.includes(wordsOf(cell).join(' ')));

    // The header is split apart, so that its words do not sway how the numbers are read.
    const titles = new RowSplitter(source.name, separator, isFree);
    yield [...titles.push([header]), ...titles.end()].map((row) => ({ ...row, kind: 'header' }));

    const body = new RowSplitter(source.name, separator, isFree);
    yield body.push(below);
    for (let batch = await nextBatch(lines); batch.length > 0; batch = await nextBatch(lines)) {
      yield body.push(batch);
    }
    yield body.end();
  } finally {
    await lines.return(undefined);
  }
}

function wordsOf(text: string): string[] {
  const plain = text.normalize('NFKC').toLowerCase().replace(COMMENT, '');
  return plain.split(/[\s,;|"'\p{Cf}]+/u).filter((word) => word !== '');
}

/** Of the lines above the first row of values, the last that has the most of `names`. */
function bestHeader(lines: readonly Line[], names: readonly string[]): Line | undefined {
  const isValue = (word: string): boolean => VALUE.test(word);
  const isExact = (line?: Line): boolean =>
    line !== undefined && !isComment(line.text) && exactSeparator(line.text, names) !== undefined;
  let best: Line | undefined;
  let most = 1;
  for (const line of lines) {
    const words = wordsOf(line.text);
    const count = names.filter((name) => words.includes(name.toLowerCase())).length;
    // The other headings of an exact header may look like values or comments.
    if (isExact(line) && !isExact(best)) [best, most] = [line, names.length];
    else if (words.some(isValue)) {
      if (best !== undefined || words.every(isValue)) break;
    } else if (count >= most) [best, most] = [line, count];
  }
  return best;
}

function headerIn(source: ByteSource, start: readonly Line[], names: readonly string[]): Line {
  const lines = start.slice(0, limits.titleLines);
  // numpy.savetxt writes its header as a comment.
  const uncommented = lines.map((line) => ({ ...line, text: line.text.replace(/^# ?/, '') }));
  const header = bestHeader(lines, names) ?? bestHeader(uncommented, names);
  if (header !== undefined) return header;

  const first = lines.find(({ text }) => text.trim() !== '');
  const found = first === undefined ? 'the file is empty' : `found ${quoted(first.text.trim())}`;
  const wanted = `a header must name the operands above the first row, as in ${names.join(',')}`;
  throw refusalAt(source, first?.number ?? 1, `${found}, but ${wanted}`);
}
