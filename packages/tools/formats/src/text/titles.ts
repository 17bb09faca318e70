import { quoted } from '@ip/common';
import { refusalAt } from '../names.js';
import { splitAt, withoutTrailingEmpties } from './cells.js';
import type { Dialect } from './dialect.js';
import { isDecimal, NOT_FINITE } from './numbers.js';
import type { TableOptions, TableRow, TextLine } from './rows.js';

/** Digits mixed with the letters that get typed or scanned for them. */
const LOOKALIKE = /^(?=.*\d)[\dOoIl.]+$|^[Oo]+$/;
const NUMBERED_NAME =
  /^(ch|chan|channel|col|column|signal|series|trace|sensor|adc|input|output|filter|bank|set|run)$/i;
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
  firstRow: TextLine,
  dialect: Dialect,
): TableRow | undefined {
  const text = title.text.trim();
  const columns = dialect.split(firstRow.text).length;
  const byCommas = text.includes(',') ? withoutTrailingEmpties(splitAt(text, ',')) : undefined;
  const delimited = dialect.separator === undefined ? byCommas : dialect.split(title.text);
  // A unit, as in `left (mV)`, belongs to the name before it.
  const byBlanks = [text, text.replace(/ (?=[([])/g, '_')].map((each) => dialect.split(each));
  const names = [delimited, ...byBlanks].find((cells) => cells?.length === columns);

  // Where blanks separate, three or more words with a number among them are a sentence.
  const mayBeRow = names === delimited || columns <= 2 || isDecimal(names?.[0] ?? '');
  if ((mayBeRow && names?.some(isDecimal) === true) || isLabelledValue(text, columns)) {
    const reason = 'could be a title or a mistyped row; correct it, or put # before it';
    throw refusalAt(name, title.number, `${quoted(text)} ${reason}`);
  }
  const unfilled = delimited?.[columns];
  if (unfilled !== undefined && /[,;\t]$/.test(firstRow.text)) {
    const reason = 'has no value here; fill it in, or delete the column';
    throw refusalAt(name, firstRow.number, `the column ${quoted(unfilled)} ${reason}`);
  }
  const cells = names ?? (columns === 1 ? [text] : undefined);
  return cells && { kind: 'header', line: title.number, cells };
}

/** `x = 5` or `about 5` may be the first value, unlike `Channel 5`. */
function isLabelledValue(text: string, columns: number): boolean {
  const [, word, equals] =
    /^"?([\p{L}\w.]+)(?:\s*(=)\s*|\s+)[-+]?[.,]?\d[-+.,\deE]*[";]*$/u.exec(text) ?? [];
  if (word === undefined) return false;
  return equals !== undefined || (columns === 1 && !NUMBERED_NAME.test(word));
}
