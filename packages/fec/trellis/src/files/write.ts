import { counted, range, type ByteSink } from '@ip/common';
import type { BitChunk, Chunk, SoftChunk, WordChunk } from '../chunks.js';
import { symbolsPerStep, wordWidth, type Code } from '../code.js';
import { pskPoint, pskSample } from '../tcm.js';
import { extensionOf, fileKind, refusalIn } from './names.js';
import { BitPacker } from './raw.js';
import { codeSetWord } from './text-rows.js';

type Chunks<T> = Iterable<T> | AsyncIterable<T>;
type Note = (message: string) => void;

const utf8 = new TextEncoder();

function separatorFor(name: string): string {
  return { '.csv': ',', '.tsv': '\t' }[extensionOf(name)] ?? ' ';
}

/** Writes rows, with a blank line between blocks and a line wherever the code set changes. */
async function writeText<T extends Chunk>(
  sink: ByteSink,
  chunks: Chunks<T>,
  rowsOf: (chunk: T) => Uint8Array,
): Promise<void> {
  let codeSet = 0;
  let place: 'start' | 'inBlock' | 'between' = 'start';
  for await (const chunk of chunks) {
    const rows = rowsOf(chunk);
    if (rows.length > 0) {
      let heading = place === 'between' ? '\n' : '';
      if (place !== 'inBlock' && codeSet !== (chunk.codeSet ?? 0)) {
        codeSet = chunk.codeSet ?? 0;
        heading += `${codeSetWord}${separatorFor(sink.name)}${codeSet}\n`;
      }
      if (heading !== '') await sink.write(utf8.encode(heading));
      await sink.write(rows);
      place = 'inBlock';
    }
    if (chunk.last && place === 'inBlock') place = 'between';
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Writes bits one after another. As symbols, 0 is +1 and 1 is -1. */
async function writeRawBits<T>(
  sink: ByteSink,
  chunks: Chunks<T>,
  bitsOf: (chunk: T) => Uint8Array,
  onFill?: Note,
): Promise<void> {
  const kind = fileKind(sink.name);
  const packer = new BitPacker();
  for await (const chunk of chunks) {
    const bits = bitsOf(chunk);
    if (kind === '.u8') await sink.write(bits);
    else if (kind === '.bin') await sink.write(packer.push(bits));
    else {
      const symbols = kind === '.s8' ? new Int8Array(bits.length) : new Float32Array(bits.length);
      for (let index = 0; index < bits.length; index++) symbols[index] = 1 - 2 * bits[index]!;
      await sink.write(bytesOf(symbols));
    }
  }
  if (packer.padding === 0) return;
  onFill?.(`the last byte of ${sink.name} is filled with ${counted(packer.padding, 'zero bit')}`);
  await sink.write(packer.push(new Uint8Array(packer.padding)));
}

/** A row a word, from its top bit down, with `x` for a bit that `keep` leaves out. */
function wordRows(words: Uint8Array, width: number, gap: string, keep?: Uint8Array): Uint8Array {
  const [zero = 0, erasure = 0, between = 0, lineEnd = 0] = utf8.encode(`0x${gap}\n`);
  const text = new Uint8Array(2 * width * words.length);
  let filled = 0;
  for (let step = 0; step < words.length; step++) {
    const kept = keep === undefined ? 0xff : keep[step]!;
    for (let place = width - 1; place >= 0; place--) {
      text[filled++] = ((kept >> place) & 1) === 1 ? zero + ((words[step]! >> place) & 1) : erasure;
      text[filled++] = place === 0 ? lineEnd : between;
    }
  }
  return text;
}

function keptBits(words: Uint8Array, width: number, keep?: Uint8Array): Uint8Array {
  const bits = new Uint8Array(width * words.length);
  let filled = 0;
  for (let step = 0; step < words.length; step++) {
    const kept = keep === undefined ? 0xff : keep[step]!;
    for (let place = width - 1; place >= 0; place--) {
      bits[filled] = (words[step]! >> place) & 1;
      filled += (kept >> place) & 1;
    }
  }
  return bits.subarray(0, filled);
}

/** Bits to write. With `paired`, each step has the two of TCM, and the coded one goes first. */
export interface BitOutput extends BitChunk {
  readonly paired?: boolean;
}

/** Writes data bits as text, `.u8` or `.bin`. Only text keeps blocks apart. */
export async function writeBits(
  sink: ByteSink,
  chunks: Chunks<BitOutput>,
  note?: Note,
): Promise<void> {
  const kind = fileKind(sink.name);
  if (kind === '.s8' || kind === '.f32') {
    throw refusalIn(sink.name, `${kind} holds soft symbols; bits go to text, .u8 or .bin`);
  }
  const codedFirst = (bits: Uint8Array): Uint8Array =>
    bits.map((two) => 2 * (two & 1) + (two >> 1));
  const gap = separatorFor(sink.name);
  const rowsOf = ({ bits, paired = false }: BitOutput): Uint8Array =>
    paired ? wordRows(codedFirst(bits), 2, gap) : wordRows(bits, 1, gap);
  const bitsOf = ({ bits, paired = false }: BitOutput): Uint8Array =>
    paired ? keptBits(codedFirst(bits), 2) : bits;
  await (kind === 'text'
    ? writeText(sink, chunks, rowsOf)
    : writeRawBits(sink, chunks, bitsOf, note));
}

async function writePsk(sink: ByteSink, chunks: Chunks<WordChunk>): Promise<void> {
  for await (const { words } of chunks) {
    const samples = new Float32Array(2 * words.length);
    words.forEach((word, step) => samples.set(pskSample(pskPoint(word & 3, word >> 2)), 2 * step));
    await sink.write(bytesOf(samples));
  }
}

/**
 * Writes an encoder's output. Text has `x` where a bit is punctured; a raw file leaves it out.
 * `onFill` is told if zeros must fill the last byte of a `.bin`.
 */
export async function writeWords(
  sink: ByteSink,
  codes: readonly Code[],
  chunks: Chunks<WordChunk>,
  onFill?: Note,
): Promise<void> {
  const kind = fileKind(sink.name);
  const widthOf = ({ codeSet = 0 }: WordChunk): number => wordWidth(codes[codeSet]!);
  if (kind === 'text') {
    const gap = separatorFor(sink.name);
    return writeText(sink, chunks, (each) => wordRows(each.words, widthOf(each), gap, each.keep));
  }
  if ((kind === '.s8' || kind === '.f32') && codes.some((code) => code.mode === 'tcm')) {
    if (kind === '.f32' && codes.every((code) => code.mode === 'tcm'))
      return writePsk(sink, chunks);
    const reason = 'TCM goes to text, .u8 or .bin, or to .f32 if every code set is TCM';
    throw refusalIn(sink.name, reason);
  }
  return writeRawBits(
    sink,
    chunks,
    (each) => keptBits(each.words, widthOf(each), each.keep),
    onFill,
  );
}

/** A line of text for each step: its symbols with `x` for an erasure, or its four TCM metrics. */
export function softRows(code: Code, { symbols, erased }: SoftChunk, gap = ' '): string[] {
  const width = symbolsPerStep(code);
  const cell = (index: number): string | number => {
    if (code.mode === 'tcm') return symbols[index]! & 0xffff;
    return erased?.[index] === 1 ? 'x' : symbols[index]!;
  };
  const columns = range(width);
  return range(symbols.length / width).map((step) =>
    columns.map((column) => cell(step * width + column)).join(gap),
  );
}

/** Writes soft symbols as the text that `readSoft` reads, with a column for any sectors. */
export function writeSoftText(
  sink: ByteSink,
  codes: readonly Code[],
  chunks: Chunks<SoftChunk>,
): Promise<void> {
  const gap = separatorFor(sink.name);
  return writeText(sink, chunks, (chunk) => {
    const { sectors, codeSet = 0 } = chunk;
    const lines = softRows(codes[codeSet]!, chunk, gap).map((row, step) =>
      sectors === undefined ? `${row}\n` : `${row}${gap}${sectors[step]}\n`,
    );
    return utf8.encode(lines.join(''));
  });
}
