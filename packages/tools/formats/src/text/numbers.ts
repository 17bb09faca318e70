import { quoted } from '@ip/common';

const DECIMAL = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([-+]?\d+))?$/;
const MAX_DIGITS = 1000;

/** What programs write where a value is missing or not finite. */
export const NOT_FINITE = /^[-+]?(nan|inf|infinity|∞|n\/?a|null|none|#[a-z/0]+[!?]?)$/i;

/** Replaces typographic dashes and quotes and full-width forms, and drops invisible marks. */
export function plainText(text: string): string {
  if (!/[^\t -~]/.test(text)) return text;
  return text
    .replace(/[\u2010-\u2015\u2212\ufe63]/g, '-')
    .replace(/[\u201c-\u201e]/g, '"')
    .replace(/[\u2018\u2019]/g, "'")
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/\u2026/g, '...')
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g, '');
}

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

/** One finite decimal number as typed, such as `-3`, `.5` or `1e-3`; otherwise undefined. */
export function parseNumber(text: string): number | undefined {
  const plain = plainText(text).trim();
  const value = isDecimal(plain) ? Number(plain) : NaN;
  // Adding zero turns -0 into 0.
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** The exact value of a whole number in any decimal spelling, such as `3.000e+00`. */
export function parseInteger(text: string): bigint | undefined {
  const match = text.length > MAX_DIGITS ? null : DECIMAL.exec(text);
  if (match === null) return undefined;
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = match;
  const digits = whole + fraction;
  const point = Math.max(0, whole.length + Number(exponent));
  if (point > MAX_DIGITS || /[1-9]/.test(digits.slice(point))) return undefined;
  return BigInt(`${sign}0${digits.slice(0, point).padEnd(point, '0')}`);
}

/** Whether `text` is an integer that a `number` would round. */
export function losesDigits(text: string): boolean {
  if (!/^[-+]?\d{16,}$/.test(text)) return false;
  const value = Number(text);
  return !Number.isFinite(value) || BigInt(value) !== BigInt(text);
}

/** Why a cell is not a number, and the cure. */
export function whyNoNumber(text: string): string {
  if (text === '') return 'a cell is empty; fill it in, or remove the extra separator';
  if (text.includes('...')) {
    return '"..." stands for values that were left out; save them all, as numpy.savetxt does';
  }
  if (NOT_FINITE.test(text) || isDecimal(text)) {
    return `${quoted(text)} is not finite; put a number in its place`;
  }
  if (/^[-+]?0x/i.test(text)) return `${quoted(text)} is hexadecimal; write it in decimal`;
  return `${quoted(text)} is not a decimal number; correct it, or put # before a remark`;
}
