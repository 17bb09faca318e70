import { counted, quoted, type ByteSource } from '@ip/common';
import type { BitChunk } from '../chunks.js';
import type { Code } from '../code.js';
import { fileKind, refusalIn } from './names.js';
import { checkedBits, piecesOf, unpackBits } from './raw.js';
import { rowBatches, wholeNumberIn, type TextRow } from './text-rows.js';

function stepIn(name: string, { line, cells }: TextRow, code: Code): number {
  const isTcm = code.mode === 'tcm';
  if (cells.length !== (isTcm ? 2 : 1)) {
    const expected = isTcm ? 'two bits, the coded and the uncoded one' : 'one bit';
    const reason = `found ${counted(cells.length, 'value')}, but a row must have ${expected}`;
    throw refusalIn(name, reason, `line ${line}`);
  }
  return cells.reduce((step, cell, column) => {
    // A run of bits such as 0001 would pass for the number 1.
    const bit = /^[01]{2}/.test(cell) ? undefined : wholeNumberIn(cell);
    if (bit === 0 || bit === 1) return step | (bit << column);
    const reason = `found ${quoted(cell)}, but a bit must be 0 or 1, with a row for each step`;
    throw refusalIn(name, reason, `line ${line}`);
  }, 0);
}

function pairedBits(name: string, bits: Uint8Array): Uint8Array {
  if (bits.length % 2 === 1) throw refusalIn(name, 'ends in mid-step; TCM takes two bits a step');
  return new Uint8Array(bits.length / 2).map(
    (_, step) => bits[2 * step]! + 2 * bits[2 * step + 1]!,
  );
}

/** An encoder's input, from text, `.u8` or `.bin`. No chunk is empty, and every block is ended. */
export async function* readBits(
  source: ByteSource,
  codes: readonly Code[],
): AsyncGenerator<BitChunk> {
  const { name } = source;
  const kind = fileKind(name);
  if (kind === '.s8' || kind === '.f32') {
    throw refusalIn(name, `${kind} holds soft symbols; bits come as text, .u8 or .bin`);
  }
  if (kind === 'text') {
    for await (const { rows, codeSet, last } of rowBatches(source, codes.length)) {
      const bits = Uint8Array.from(rows.map((row) => stepIn(name, row, codes[codeSet]!)));
      yield { bits, codeSet, last };
    }
    return;
  }
  for await (const piece of piecesOf(source, 2)) {
    const bits = kind === '.bin' ? unpackBits(piece.bytes) : checkedBits(name, piece);
    yield { bits: codes[0]!.mode === 'tcm' ? pairedBits(name, bits) : bits, last: piece.last };
  }
}
