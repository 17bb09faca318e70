import { quoted, wrapTo, type IntFormat } from '@ip/common';
import { refusalAt } from '../names.js';
import { losesDigits, parseNumber, whyNoNumber } from '../text/numbers.js';

/** A value as written, with its place. */
export interface Word {
  readonly text: string;
  readonly line: number;
}

/** The widest word that a file may declare. */
export const MAX_WORD_BITS = 1024;

export function tooExact(text: string): string {
  return `${quoted(text)} needs more than 53 bits, which is the limit for a coefficient`;
}

export function decimalValue(name: string, { text, line }: Word): number {
  const value = parseNumber(text);
  if (value === undefined) throw refusalAt(name, line, whyNoNumber(text));
  if (losesDigits(text)) throw refusalAt(name, line, tooExact(text));
  return value;
}

/** The bits of a binary or hexadecimal word. */
export function patternOf(name: string, { text, line }: Word, radix: 2 | 16): bigint {
  const digits = (radix === 2 ? /^(?:0b)?([01]+)$/i : /^(?:0x)?([\da-f]+)$/i).exec(text)?.[1];
  if (digits !== undefined) return BigInt((radix === 2 ? '0b' : '0x') + digits);
  const kind = radix === 2 ? 'binary' : 'hexadecimal';
  throw refusalAt(name, line, `${quoted(text)} is not a ${kind} word; correct it or the radix`);
}

/** A binary or hexadecimal word in `format`. Its sign may be extended to a whole digit. */
export function wordValue(name: string, word: Word, radix: 2 | 16, format: IntFormat): number {
  const pattern = patternOf(name, word, radix);
  const value = wrapTo(format, pattern);
  const digitBits = radix === 16 ? 4 * Math.ceil(format.width / 4) : format.width;
  if (![format.width, digitBits].some((bits) => BigInt.asUintN(bits, value) === pattern)) {
    const reason = `does not fit ${format.width} bits; correct it or the width`;
    throw refusalAt(name, word.line, `${quoted(word.text)} ${reason}`);
  }
  if (losesDigits(String(value))) throw refusalAt(name, word.line, tooExact(word.text));
  return Number(value);
}
