import { quoted } from '@ip/common';
import { refusalAt } from '../names.js';
import type { Dialect } from './dialect.js';
import { isDecimal, NOT_FINITE } from './numbers.js';
import type { TableOptions, TableRow, TextLine } from './rows.js';

/** Digits mixed with the letters that get typed or scanned for them. */
const LOOKALIKE = /^(?=.*\d)[\dOoIl.]+$|^[Oo]+$/;
const STARTS_AS_NUMBER = /^[^\p{L}\d]*\d/u;

/** Whether a line above the data is prose or names. In doubt it is data, and so gets checked. */
export function isTitle(text: string, options: TableOptions): boolean {
  const tokens = text.split(/[\s,;|"]+/).filter((token) => token !== '');
  if (tokens.length === 1 && tokens[0] === 'l') return false;
  if (/^[-=_*+~|:\s]{3,}$/.test(text)) return true;
  const isWord = (token: string): boolean =>
    /\p{L}/u.test(token) &&
    !STARTS_AS_NUMBER.test(token) &&
    !LOOKALIKE.test(token) &&
    !NOT_FINITE.test(token) &&
    options.isValue?.(token) !== true;
  const words = tokens.filter(isWord).length;
  const numbers = tokens.filter(isDecimal).length;
  const opensWithNumber = STARTS_AS_NUMBER.test(tokens[0] ?? '');
  return words >= (opensWithNumber ? 2 : 1) && words >= numbers;
}

/** The header, if the last title has a name for each column. Refuses one that may be data. */
export function headerOf(
  name: string,
  title: TextLine,
  dialect: Dialect,
  columns: number,
): TableRow | undefined {
  const text = title.text.replace(/\s+(\([^()]*\)|\[[^[\]]*\])/g, (unit) =>
    unit.replace(/\s/g, '_'),
  );
  const byCommas = text.includes(',') ? text.split(',').map((cell) => cell.trim()) : [];
  const loose = dialect.split(title.text);
  const candidates = [loose, byCommas, dialect.split(text)];
  const names = candidates.find((cells) => cells.length === columns);
  const assignsNumber = /^\s*\w+\s*=\s*[-+.\d]+[\s,;]*$/.test(title.text);
  const named = byCommas.length > 0 || dialect.separator !== undefined || columns <= 2;
  if (assignsNumber || (named && names?.some(isDecimal) === true) || startsWithNumber(names)) {
    const reason = 'could be a title or a mistyped row; correct it, or put # before it';
    throw refusalAt(name, title.number, `${quoted(title.text.trim())} ${reason}`);
  }
  if (names !== undefined) return { kind: 'header', line: title.number, cells: names };
  if (columns > 1) return undefined;
  return { kind: 'header', line: title.number, cells: [title.text.trim()] };
}

function startsWithNumber(cells: readonly string[] | undefined): boolean {
  return isDecimal(cells?.[0] ?? '');
}
