import type { LineCursor } from '../text/lines.js';

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const BLANK = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const SMALL_E = 0x65;
/** More digits than this may not be exact in a `number`. */
const MAX_DIGITS = 15;

export interface PlainRows {
  /** What stands between values: one character, which a blank may follow. */
  readonly gap: string;
  /** The range of each cell in a row. */
  readonly from: Float64Array;
  readonly below: Float64Array;
  /** Cells at the start of each row that are read but not kept. */
  readonly skipped: number;
}

/**
 * Reads rows of plain integers straight from the bytes into `values`, and returns how far that is
 * now filled. It stops before any other line, which is left to the table parser, faults included.
 */
export function scanPlainRows(
  cursor: LineCursor,
  { gap, from, below, skipped }: PlainRows,
  values: Float64Array,
  start: number,
): number {
  const { bytes, wholeLinesEnd: end } = cursor;
  const separator = gap.charCodeAt(0);
  const blankFollows = gap.length > 1;
  const cells = from.length;
  let lineStart = cursor.position;
  let filled = start;
  let lines = 0;

  rows: while (lineStart < end && filled + cells <= values.length) {
    let at = lineStart;
    let byte = bytes[at]!;
    while (byte === BLANK) byte = bytes[++at]!;
    for (let cell = 0; cell < cells; cell++) {
      if (cell > 0) {
        if (byte !== separator) break rows;
        byte = bytes[++at]!;
        if (blankFollows && byte !== BLANK) break rows;
        if (blankFollows || separator === BLANK) while (byte === BLANK) byte = bytes[++at]!;
      }
      const negative = byte === MINUS;
      if (negative) byte = bytes[++at]!;
      const first = at;
      let value = 0;
      for (; isDigit(byte); byte = bytes[++at]!) {
        value = value * 10 + (byte - ZERO);
      }
      const digits = at - first;
      if (digits === 0 || digits > MAX_DIGITS) break rows;
      if (bytes[first] === ZERO && (digits > 1 || negative)) break rows;
      if (byte === POINT) {
        const point = at;
        do byte = bytes[++at]!;
        while (isDigit(byte) || byte === SMALL_E || byte === PLUS);
        value = wholeValue(value, bytes, point + 1, at);
        if (!(value < 10 ** MAX_DIGITS)) break rows;
      }
      if (negative) value = -value;
      if (value < from[cell]! || value >= below[cell]!) break rows;
      if (cell >= skipped) values[filled + cell - skipped] = value;
    }
    while (byte === BLANK || byte === TAB) byte = bytes[++at]!;
    if (byte === CR && bytes[at + 1] === LF) at++;
    else if (byte !== LF && (byte !== CR || bytes[at + 1] === CR)) break;
    lineStart = at + 1;
    filled += cells - skipped;
    lines++;
  }
  cursor.advance(lineStart, lines);
  return filled;
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** Finishes `3.0` or `1.2000e+01`, from the digits after the point. NaN unless plainly whole. */
function wholeValue(beforePoint: number, bytes: Uint8Array, start: number, end: number): number {
  const hasExponent = end - start >= 4 && bytes[end - 4] === SMALL_E && bytes[end - 3] === PLUS;
  // `1.000` may be a thousand, which is for the table parser to judge.
  if (end - start === 3) return NaN;
  if (hasExponent && !(isDigit(bytes[end - 2]!) && isDigit(bytes[end - 1]!))) return NaN;
  let shifts = hasExponent ? 10 * (bytes[end - 2]! - ZERO) + (bytes[end - 1]! - ZERO) : 0;
  let value = beforePoint;
  for (let at = start; at < (hasExponent ? end - 4 : end); at++, shifts--) {
    const byte = bytes[at]!;
    if (shifts > 0 ? !isDigit(byte) : byte !== ZERO) return NaN;
    if (shifts > 0) value = value * 10 + (byte - ZERO);
  }
  for (; shifts > 0; shifts--) value *= 10;
  return value;
}
