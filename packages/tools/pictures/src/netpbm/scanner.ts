import { quoted } from '@ip/common';
import type { Reader } from '../reader.js';

const hash = 0x23;
const zero = 0x30;
const mostDigits = 15;

const isLineEnd = (byte: number): boolean => byte === 10 || byte === 13;
const isBlank = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);

/** Skips blanks and comments. False if the file ends first. */
export async function skipBlanks(reader: Reader): Promise<boolean> {
  let inComment = false;
  for (let bytes = await reader.available(); bytes.length > 0; bytes = await reader.available()) {
    const end = bytes.findIndex((byte) => {
      inComment = byte === hash || (inComment && !isLineEnd(byte));
      return !inComment && !isBlank(byte);
    });
    reader.advance(end < 0 ? bytes.length : end);
    if (end >= 0) return true;
  }
  return false;
}

/**
 * Gives `take` up to `count` decimal numbers, and returns how many there were. It stops just
 * before the blank that ends the last, and skips comments.
 */
export async function scanNumbers(
  reader: Reader,
  count: number,
  take: (value: number, index: number) => void,
): Promise<number> {
  let found = 0;
  let value = 0;
  let digits = 0;
  let inComment = false;
  for (let bytes = await reader.available(); bytes.length > 0; bytes = await reader.available()) {
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at]!;
      inComment = byte === hash || (inComment && !isLineEnd(byte));
      if (inComment) continue;
      if (byte >= zero && byte <= zero + 9) {
        value = 10 * value + byte - zero;
        if (++digits > mostDigits) throw reader.refusal(`the number ${value}... is too long`);
      } else if (!isBlank(byte)) {
        const text = (digits > 0 ? String(value) : '') + String.fromCharCode(byte);
        throw reader.refusal(`found ${quoted(text)} where a whole number belongs`);
      } else if (digits > 0) {
        take(value, found++);
        value = 0;
        digits = 0;
        if (found === count) {
          reader.advance(at);
          return found;
        }
      }
    }
    reader.advance(bytes.length);
  }
  if (digits > 0) take(value, found++);
  return found;
}
