import { memorySource, quoted, Refusal, type ByteSource } from '@ip/common';
import { limits, readLines, readTable, type Line, type TableRow } from '@ip/formats';

const BATCH_LINES = 2048;
const SEPARATORS = [';', '\t', '|', ','];

/** Opens each line for `readTable`, which would otherwise drop empty columns at the left. */
const ANCHOR = 'x';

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

/** With one column there is no separator to see, and a comma between digits is a decimal mark. */
function separatorOf(header: string, below: readonly Line[]): string {
  const used = SEPARATORS.find((separator) => header.includes(separator));
  if (used !== undefined) return used;
  if (/\S\s+[^\s#%/]/.test(header)) return ' ';
  return below.some(({ text }) => /^\s*"?[^\w,]?[\d.]+,\d+(e.?\d+)?"?\s*$/i.test(text)) ? ';' : ',';
}

function anchored(separator: string, lines: readonly Line[]): string {
  // Rules and fences come along when a table is copied from Markdown.
  const isDecoration = (text: string): boolean => /^```\w*\s*$|^[\s|:+]*---[-\s|:+]*$/.test(text);
  return lines
    .map(({ text }) => `${ANCHOR}${separator}${isDecoration(text) ? '' : text}\n`)
    .join('');
}

async function* rowsOf(source: ByteSource): AsyncGenerator<TableRow[]> {
  for await (const rows of readTable(source, { isValue: () => true })) {
    yield rows
      .filter(({ cells }) => cells.length > 1)
      .map((row) => ({ ...row, cells: row.cells.slice(1) }));
  }
}

/**
 * The rows of a table, of which the first is its header: the first line that has one of `names`.
 * `readTable` guesses the separator from the numbers, and must doubt `1,5`; here the header settles
 * it, and so `readTable` is given the text again with the separator declared.
 */
export async function* readHeadedTable(
  source: ByteSource,
  names: readonly string[],
): AsyncGenerator<TableRow[]> {
  const lines = readLines(source);
  try {
    const start = await nextBatch(lines);
    const at = headerIndex(source, start, names);
    const [header, below] = [start[at]!, start.slice(at + 1)];
    const declared = start.slice(0, at).map(({ text }) => /^\s*"?sep=(.)/i.exec(text)?.[1]);
    const separator =
      declared.find((each) => each !== undefined) ?? separatorOf(header.text, below);
    const declaration = `sep=${separator}\n`;

    const headerText = declaration + anchored(separator, [header]);
    for await (const rows of rowsOf(memorySource(source.name, headerText))) {
      yield rows.map((row) => ({ ...row, kind: 'header', line: header.number }));
    }

    async function* chunks(): AsyncGenerator<Uint8Array> {
      const encoder = new TextEncoder();
      // The declaration takes the header's line, so that the others keep their numbers.
      yield encoder.encode('\n'.repeat(at) + declaration + anchored(separator, below));
      for (let batch = await nextBatch(lines); batch.length > 0; batch = await nextBatch(lines)) {
        yield encoder.encode(anchored(separator, batch));
      }
    }
    yield* rowsOf({ name: source.name, chunks: chunks() });
  } finally {
    await lines.return(undefined);
  }
}

/** Of the lines above the first row of values, the last that names the most columns. */
function headerIndex(source: ByteSource, start: readonly Line[], names: readonly string[]): number {
  const wordsOf = (text: string): string[] =>
    text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/(#|%|\/\/).*/, '')
      .split(/[\s,;|"'\p{Cf}]+/u)
      .filter((word) => word !== '');
  const isValue = (word: string): boolean =>
    /^\W?(0x\w+|\.?\d[\d.]*(e\W?\d+)?|inf|nan)$/.test(word);

  let [best, most] = [-1, 1];
  for (const [index, { text }] of start.slice(0, limits.titleLines).entries()) {
    const words = wordsOf(text);
    const count = names.filter((name) => words.includes(name.toLowerCase())).length;
    const isNamesOnly = count > 0 && !words.some(isValue);
    if (isNamesOnly && count >= most) [best, most] = [index, count];
    else if (words.some(isValue) && (best >= 0 || words.every(isValue))) break;
  }
  if (best >= 0) return best;

  const first = start.find(({ text }) => text.trim() !== '');
  const found = first === undefined ? 'the file is empty' : `found ${quoted(first.text.trim())}`;
  const wanted = `a header must name the operands above the first row, as in ${names.join(',')}`;
  throw refusalAt(source, first?.number ?? 1, `${found}, but ${wanted}`);
}
