import { quoted } from '@ip/common';

/** Reports a fault of the line being read. */
export type Refuse = (reason: string) => never;

const COMMA_GROUPED = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;
const BLANK_GROUPED = /^[-+]?[1-9]\d{0,2}([^\S\t]\d{3})+(\.\d+)?$/;
const COMMA_PAIR = /^[-+]?\d+,\d+([eE][-+]?\d+)?$/;

/** Whether `text` could be one number with a decimal comma. */
export function isCommaPair(text: string): boolean {
  return COMMA_PAIR.test(text);
}

/** Splits at one separator, outside quotes. Cells are trimmed and lose their quotes. */
export function splitAt(text: string, separator: string): string[] {
  if (!/["']/.test(text)) return text.split(separator).map((cell) => cell.trim());
  const cells: string[] = [];
  let start = 0;
  let inQuotes = false;
  for (let index = 0; index < text.length; index++) {
    if (text[index] === '"') inQuotes = !inQuotes;
    if (inQuotes || text[index] !== separator) continue;
    cells.push(text.slice(start, index));
    start = index + 1;
  }
  return [...cells, text.slice(start)].map((cell) => unquoted(cell.trim()));
}

function unquoted(cell: string): string {
  return /^=?"[^"]*"$|^'[^']*'$/.test(cell) ? cell.replace(/^=?["']|["']$/g, '').trim() : cell;
}

/** Splits at commas, blanks or both. Two commas in a row give an empty cell. */
export function splitLoosely(text: string): string[] {
  const cells: string[] = [];
  let filled = false;
  for (const token of text.match(/,|=?"[^"]*"(?![^\s,])|[^\s,]+/g) ?? []) {
    if (token !== ',') cells.push(unquoted(token));
    else if (!filled) cells.push('');
    filled = token !== ',';
  }
  return cells;
}

export function withoutTrailingEmpties(cells: string[]): string[] {
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Refuses a line in which `splitLoosely` may cut one number in two. */
export function checkLooseLine(line: string, refuse: Refuse): void {
  if (!/\d[\s,]\d/.test(line)) return;
  const doubtful = doubtfulNumber(line.replace(/"[^"]*"/g, '""').trim());
  if (doubtful === undefined) return;
  refuse(
    `${quoted(doubtful)} could be one number or several; write numbers with a decimal point ` +
      'and no thousands separator, and put ", " between them',
  );
}

function doubtfulNumber(text: string): string | undefined {
  // Nobody writes a lone value as 024 or -0, so these are the halves of one number.
  const halves = /(?<![\w.+-])(?:[-+]?(?:0|[1-9]\d*),0\d+|[-+]?[1-9]\d{0,2}\s0\d\d\b)/.exec(text);
  const negativeZero = /(?<![\w.])-0,\d+(?![\d.,])/.exec(text);
  if (halves !== null || negativeZero !== null) return (halves ?? negativeZero)?.[0];

  const noBreak = text.split(/[ \t,]+/).find((piece) => BLANK_GROUPED.test(piece));
  if (noBreak !== undefined || !/[,\t]/.test(text)) return noBreak;

  // Where a line mixes two kinds of gap, the rarer one may lie inside a number.
  const fields = text.split(/[,\t]/).map((field) => field.trim());
  const pieces = text.split(/\s+/).map((piece) => piece.replace(/,$/, ''));
  if (pieces.length < 2) return undefined;
  const tabbed = text.includes('\t') && !/ |,\t/.test(text);
  const pairs = pieces.filter(isCommaPair);
  if (pairs.length === pieces.length || (tabbed && pairs.length > 0)) return pairs[0];
  const isWhole = (piece: string): boolean =>
    COMMA_GROUPED.test(piece) || /^[-+]?0,\d+([eE][-+]?\d+)?$/.test(piece);
  return pieces.find(isWhole) ?? fields.find((field) => BLANK_GROUPED.test(field));
}
