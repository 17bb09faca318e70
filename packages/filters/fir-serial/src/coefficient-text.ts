import { ParameterRefusal, quoted, Refusal, wrapTo, type IntFormat } from '@ip/common';
import { recordLines, type Banks } from '@ip/filter';

export type CoefficientFormat = 'hex' | 'decimal';

export interface WordOptions extends IntFormat {
  /** Undefined where the user has not chosen. */
  readonly format: CoefficientFormat | undefined;
  readonly complex: boolean;
}

interface Word {
  readonly text: string;
  readonly line: number;
}

type Refuse = (word: Word, reason: string) => never;

const plainDigits = /^[-+]?\d+$/;
const hexDigits = /^[-+]?[\da-f]+$/i;
const markedHex = /^[-+]?0x[\da-f]+$/i;
const markedBinary = /^0b[01]+$/i;
/** A point or a signed exponent has no place in a hexadecimal word. */
const markedDecimal = /^[-+]?((\d+\.\d*|\.\d+)(e[-+]?\d+)?|\d+e[-+]\d+)$/i;

const isNumber = ({ text }: Word): boolean =>
  [hexDigits, markedHex, markedDecimal].some((pattern) => pattern.test(text));

function withoutRemarks(text: string): string {
  return text
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\/\*[^]*?(\*\/|$)/g, (remark) => remark.replace(/[^\n]/g, ' '))
    .replace(/(#|%|\/\/).*|^"?sep=.*/gim, '')
    .replace(/^[^=\n]*=[ \t]*[a-z.]*(?=\s*[[({])/im, '');
}

/** A line is a row, but a list goes on within brackets, and a real one after a last comma. */
function rowsOfWords(text: string, semicolonEndsRow: boolean, complex: boolean): Word[][] {
  const rows: Word[][] = [[]];
  let [line, depth, previous] = [1, 0, ''];
  for (const [token] of text.matchAll(/[\n,;[\](){}]|[^\s,;|"'[\](){}]+/g)) {
    if ('[({'.includes(token)) depth++;
    else if ('])}'.includes(token)) {
      depth--;
      rows.push([]);
    } else if (token === '\n') {
      line++;
      if (depth === 0 && (previous !== ',' || complex)) rows.push([]);
    } else if (token === ';') {
      if (semicolonEndsRow || depth > 0) rows.push([]);
    } else if (token !== ',') rows.at(-1)!.push({ text: token, line });
    else if (previous === ',' && rows.at(-1)!.length > 0) rows.at(-1)!.push({ text: '', line });
    previous = token;
  }
  const trimmed = rows.map((row) => row.slice(0, row.findLastIndex(({ text }) => text !== '') + 1));
  return trimmed.filter((row) => row.length > 0);
}

/** Prose or column names. A lone word as short as a tap is more likely a mistyped one. */
function isTitle(row: readonly Word[], digits: number): boolean {
  const others = row.filter((word) => !isNumber(word));
  if (row.length === 1) return others.length === 1 && row[0]!.text.length > digits;
  const isProse = others.some(({ text }) => /^\p{L}{3,}/u.test(text) && text.length > digits);
  return others.length === row.length || (isProse && 2 * others.length >= row.length);
}

/** The radix of the words that do not mark their own, where the user has chosen none. */
function evidentFormat(
  rows: readonly Word[][],
  isArray: boolean,
  refuse: Refuse,
): CoefficientFormat {
  const words = rows.flat();
  const bare = words.filter(({ text }) => hexDigits.test(text));
  const lettered = bare.filter(({ text }) => !plainDigits.test(text));
  // `1e3` is also a decimal number, and `b` above a column is also its name.
  const mayBeName = (word: Word): boolean =>
    rows.length > 1 && word.line === words[0]!.line && /^([a-f]|dec)$/i.test(word.text);
  const showsHex = lettered.some((word) => !mayBeName(word) && !/^\d+e\d+$/i.test(word.text));
  // A hexadecimal word is a bit pattern: it has no sign, and no language writes it bare in an array.
  const showsDecimal =
    isArray || words.some(({ text }) => /^[-+]\d+$/.test(text) || markedDecimal.test(text));
  if (showsHex !== showsDecimal) return showsHex ? 'hex' : 'decimal';

  const doubtful = lettered[0] ?? bare.find(({ text }) => Number(text) > 9);
  if (doubtful === undefined) return bare.some(({ text }) => /^0\d/.test(text)) ? 'hex' : 'decimal';
  const cure = 'set coefficientFormat=hex or coefficientFormat=decimal';
  const asHex = `${parseInt(doubtful.text, 16)} in hexadecimal`;
  return refuse(doubtful, `is ${asHex}, the default, but these taps could be decimal; ${cure}`);
}

/** Two's complement if signed, where the sign may be extended to a whole digit. */
function patternValue(word: Word, pattern: bigint, format: IntFormat, refuse: Refuse): number {
  const value = wrapTo(format, pattern);
  const widths = [format.width, 4 * Math.ceil(format.width / 4)];
  if (widths.some((width) => BigInt.asUintN(width, value) === pattern)) return Number(value);
  return refuse(word, `does not fit dataWidth=${format.width} as a bit pattern`);
}

function valueOf(word: Word, options: WordOptions, refuse: Refuse): number {
  const { text } = word;
  if (markedDecimal.test(text)) return Number(text);
  if (options.format === 'decimal' && !markedHex.test(text)) {
    return plainDigits.test(text) ? Number(text) : refuse(word, 'is not a decimal number');
  }
  if (!isNumber(word))
    refuse(word, 'is not a hexadecimal word; correct it, or put # before a remark');

  const magnitude = BigInt(`0x${text.replace(/^[-+]?(0x)?/i, '')}`);
  if (text.startsWith('-')) return Number(-magnitude);
  return text.startsWith('+') ? Number(magnitude) : patternValue(word, magnitude, options, refuse);
}

/**
 * Rows of taps from text with hexadecimal or binary words, or with complex pairs. Undefined for
 * other text, which the shared readers know better.
 * `file` is undefined for text from a command line.
 */
export function readWords(
  file: string | undefined,
  written: string,
  options: WordOptions,
): Banks | undefined {
  const refuse: Refuse = ({ text, line }, reason) => {
    const found = `${quoted(text)} ${reason}`;
    if (file === undefined) throw new ParameterRefusal('coefficients', found);
    throw new Refusal(`${file}, line ${line}: ${found}`);
  };
  const text = withoutRemarks(written);
  const all = rowsOfWords(text, file === undefined, options.complex);
  const digits = Math.ceil(options.width / 4);
  const first = file === undefined ? 0 : all.findIndex((row) => !isTitle(row, digits));
  const rows = first < 0 ? [] : all.slice(first);
  const words = rows.flat();
  if (words.length === 0) return undefined;

  const isBinary = options.format !== 'hex' && words.every((word) => markedBinary.test(word.text));
  const isArray = /^\s*[[({]/m.test(text);
  const format = options.format ?? (isBinary ? 'hex' : evidentFormat(rows, isArray, refuse));
  const hasHex = format === 'hex' || words.some((word) => markedHex.test(word.text));
  // The shared readers cannot know that `1,5` on every line is meant as two numbers here.
  const isPair = (row: Word[]): boolean =>
    row.length === 2 && row.every((word) => plainDigits.test(word.text));
  if (!hasHex && !(options.complex && rows.every(isPair))) return undefined;

  const read = (word: Word): number =>
    isBinary
      ? patternValue(word, BigInt(word.text), options, refuse)
      : valueOf(word, { ...options, format }, refuse);
  const isFlat = rows.every((row) => row.length === 1) || /#\s*layout\s*[:=]\s*flat/i.test(written);
  return (isFlat ? [words] : rows).map((row) => {
    const taps = row.map(read);
    const lines = row.map(({ line }) => line);
    if (file !== undefined) recordLines(taps, file, lines);
    return taps;
  });
}
