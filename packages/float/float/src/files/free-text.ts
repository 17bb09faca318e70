// Beside its operands a table may have names and remarks, which can hold any character.
import type { Line } from '@ip/formats';

/** A quote that is still open after this many lines was a stray one. */
const MOST_LINES_IN_A_CELL = 100;

const QUOTED_CELL = /(?<=^|[,;\t])"(?:[^"]|"")*"(?=$|[,;\t])/g;
const OPEN_CELL = /(?:^|[,;\t])"[^"]*$/;

export function isComment(text: string): boolean {
  return /^\s*(#|%|\/[/*])/.test(text);
}

function endsInsideCell(text: string): boolean {
  if (!text.includes('"') || isComment(text)) return false;
  return OPEN_CELL.test(text.replace(QUOTED_CELL, '').replaceAll('""', ''));
}

/** The lines, with those that a quoted cell spans made into one. */
export async function* joinCellLines(lines: AsyncIterable<Line>): AsyncGenerator<Line> {
  let held: Line[] = [];
  for await (const line of lines) {
    if (held.length === 0 && !endsInsideCell(line.text)) {
      yield line;
      continue;
    }
    held.push(line);
    const joined = { ...held[0]!, text: held.map(({ text }) => text).join(' ') };
    if (endsInsideCell(joined.text) && held.length < MOST_LINES_IN_A_CELL) continue;
    const isWellQuoted = !joined.text.replace(QUOTED_CELL, '').includes('"');
    yield* isWellQuoted ? [joined] : held;
    held = [];
  }
  yield* held;
}

/** Splits as spreadsheets write: a quote counts only at the start of a cell. */
export function writtenCells(text: string, separator: string): string[] {
  const cells: string[] = [];
  let isOpen = false;
  for (const piece of text.split(separator)) {
    const hasOddQuotes: boolean = piece.split('"').length % 2 === 0;
    cells.push(isOpen ? cells.pop()! + separator + piece : piece);
    isOpen = isOpen ? !hasOddQuotes : hasOddQuotes && piece.trimStart().startsWith('"');
  }
  return cells;
}

/** Quotes the cells of free text in which a mark would pass for a comment or a quote. */
export function shielded(text: string, separator: string, isFree: readonly boolean[]): string {
  if (!/["#%/]/.test(text) || isComment(text)) return text;
  const cells = writtenCells(text, separator);
  if (cells.length !== isFree.length) return text;
  const needsQuotes = (cell: string, column: number): boolean =>
    isFree[column]! && /["#%/]/.test(cell);
  return cells
    .map((cell, column) => (needsQuotes(cell, column) ? `"${cell.replaceAll('"', '')}"` : cell))
    .join(separator);
}
