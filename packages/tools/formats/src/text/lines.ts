import type { ByteSource } from '@ip/common';
import { ByteReader, joined } from '../binary/byte-reader.js';
import { checkWholeFileSize, limits, MEBIBYTE } from '../limits.js';
import { refusalAt, refusalIn } from '../names.js';
import { isFence } from './comments.js';
import { decodeLine, SNIFF_BYTES, transcoderFor } from './encoding.js';

export interface Line {
  /** Counted from 1. */
  readonly number: number;
  readonly text: string;
  /** The line was not Unicode, so its characters outside ASCII may be wrong. */
  readonly guessed: boolean;
}

const TAB = 0x09;
const LF = 0x0a;
const FORM_FEED = 0x0c;
const CR = 0x0d;
const DOS_END = 0x1a;
const PIECE_BYTES = 1 << 16;

/** The length of the line end at `at`, or 0. */
function lineEndAt(bytes: Uint8Array, at: number): number {
  switch (bytes[at]) {
    case LF:
      return 1;
    case CR:
      if (bytes[at + 1] === LF) return 2;
      // Python's csv module on Windows writes CR CR LF.
      return bytes[at + 1] === CR && bytes[at + 2] === LF ? 3 : 1;
    case 0xc2: // next line
      return bytes[at + 1] === 0x85 ? 2 : 0;
    case 0xe2: // line and paragraph separators
      return bytes[at + 1] === 0x80 && (bytes[at + 2] === 0xa8 || bytes[at + 2] === 0xa9) ? 3 : 0;
    default:
      return 0;
  }
}

/** The lines of the part of a file that has arrived. A fast reader may scan `bytes` itself. */
export class LineCursor {
  bytes: Uint8Array = new Uint8Array(0);
  /** Where the next line starts. */
  position = 0;
  /** A scan that starts a line before this offset meets a line end before the bytes run out. */
  wholeLinesEnd = 0;
  linesRead = 0;
  /** How much of an unfinished line is known to hold no line end. */
  private searched = 0;
  private complete = false;

  constructor(private readonly name: string) {}

  append(bytes: Uint8Array, last: boolean): void {
    this.bytes = joined([this.bytes.subarray(this.position), bytes]);
    this.position = 0;
    this.complete = last;
    let end = this.bytes.length - 2;
    while (end > this.searched && this.bytes[end - 1] !== LF && this.bytes[end - 1] !== CR) end--;
    this.wholeLinesEnd = end > this.searched ? end : 0;
  }

  /** Steps over whole lines that the caller has read from `bytes`. */
  advance(position: number, lines: number): void {
    if (lines > 0) this.searched = 0;
    this.position = position;
    this.linesRead += lines;
  }

  /** The next line, or undefined if more bytes must come first. */
  next(): Line | undefined {
    const { bytes, position, complete } = this;
    // A line end has up to three bytes, so the last two cannot be judged yet.
    const stop = complete ? bytes.length : bytes.length - 2;
    let end = position + this.searched;
    for (; end < stop; end++) {
      const byte = bytes[end]!;
      if (byte >= 0x20 && byte < 0xc2) continue;
      if (lineEndAt(bytes, end) > 0) break;
      if (byte < TAB || (byte > FORM_FEED && byte < 0x20 && byte !== DOS_END)) {
        this.refuse(`holds the byte ${byte}, so this is binary data; save it as plain text`);
      }
    }
    if (end - position > limits.lineBytes) {
      this.refuse(
        `is longer than ${limits.lineBytes / MEBIBYTE} MiB; put each row on its own line`,
      );
    }
    if (end >= stop && !(complete && end > position)) {
      this.searched = end - position;
      return undefined;
    }
    this.advance(end + lineEndAt(bytes, end), 1);
    if (bytes[end - 1] === DOS_END) end--;
    const { text, guessed } = decodeLine(bytes.subarray(position, end));
    return { number: this.linesRead, text, guessed };
  }

  *[Symbol.iterator](): Generator<Line> {
    for (let line = this.next(); line !== undefined; line = this.next()) yield line;
  }

  private refuse(reason: string): never {
    throw refusalAt(this.name, this.linesRead + 1, reason);
  }
}

/** Yields one cursor again and again, each time with more of the file. Drain it in between. */
export async function* lineBatches(source: ByteSource): AsyncGenerator<LineCursor> {
  const reader = new ByteReader(source);
  try {
    const cursor = new LineCursor(source.name);
    let piece = await reader.take(SNIFF_BYTES);
    const transcode = transcoderFor(source.name, piece);
    for (; piece.length > 0; piece = await reader.some(PIECE_BYTES)) {
      cursor.append(transcode(piece, false), false);
      yield cursor;
    }
    cursor.append(transcode(piece, true), true);
    yield cursor;
  } finally {
    await reader.close();
  }
}

/** The lines of a text file of any length, blank ones too. */
export async function* readLines(source: ByteSource): AsyncGenerator<Line> {
  for await (const cursor of lineBatches(source)) yield* cursor;
}

function wholeFile(name: string, bytes: Uint8Array): LineCursor {
  checkWholeFileSize(name, bytes);
  const cursor = new LineCursor(name);
  cursor.append(transcoderFor(name, bytes)(bytes, true), true);
  return cursor;
}

function drained(name: string, cursor: LineCursor): Line[] {
  const lines: Line[] = [];
  for (const line of cursor) {
    if (lines.push(line) <= limits.wholeFileLines) continue;
    throw refusalIn(
      name,
      `has more than ${limits.wholeFileLines} lines, the limit for such a file`,
    );
  }
  return lines;
}

/** The lines of a file that is held whole, with Markdown fences blanked. */
export function linesOf(name: string, bytes: Uint8Array): Line[] {
  return drained(name, wholeFile(name, bytes)).map((line) =>
    isFence(line.text) ? { ...line, text: '' } : line,
  );
}

/** A file's text, with no byte-order mark and with `\n` for every line end. */
export function decodeText(name: string, bytes: Uint8Array): string {
  const cursor = wholeFile(name, bytes);
  const texts = drained(name, cursor).map((line) => line.text);
  const end = cursor.bytes.length;
  const ended = [1, 2, 3].some((length) => lineEndAt(cursor.bytes, end - length) === length);
  return texts.join('\n') + (ended ? '\n' : '');
}
