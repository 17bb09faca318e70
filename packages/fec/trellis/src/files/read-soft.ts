import type { ByteSource } from '@ip/common';
import { quantiser, receiveTcm, type Quantiser } from '../channel/channel.js';
import type { SoftChunk } from '../chunks.js';
import { isPunctured, type Code } from '../code.js';
import { Depuncturer } from '../puncture.js';
import { fileKind, refusalIn, type FileKind } from './names.js';
import { checkedBits, piecesOf, quadsOf, unpackBits, type Piece } from './raw.js';
import { readSoftText } from './read-soft-text.js';
import { SoftRange } from './soft-range.js';

export interface SoftFileOptions extends Quantiser {
  readonly codes: readonly Code[];
  /** With one soft bit, reads a `.s8` file that starts with no 0 as +1 for 0 and -1 for 1. */
  readonly mayBeBipolar?: boolean;
  /** Lets the reader overwrite a chunk when the next is asked for, which saves allocating it. */
  readonly reuse?: boolean;
  /** Tells the user of a doubt about the file, once all of it is read. */
  readonly note?: (message: string) => void;
}

type RawKind = Exclude<FileKind, 'text'>;

/** Whether every byte is a signed number of this many bits: its bits from there up are all alike. */
function fitsIn(piece: Piece, softBits: number): boolean {
  if (softBits >= 8) return true;
  const quads = quadsOf(piece);
  let changes = 0;
  for (let index = 0; index < quads.length; index++)
    changes |= quads[index]! ^ (quads[index]! << 1);
  for (const byte of piece.bytes.subarray(4 * quads.length)) changes |= byte ^ (byte << 1);
  return (changes & Math.imul((0xff << softBits) & 0xff, 0x0101_0101)) === 0;
}

function finiteFloats(name: string, { bytes, offset }: Piece): Float32Array {
  if (bytes.length % 4 !== 0) {
    const place = `byte ${offset + bytes.length - (bytes.length % 4)}`;
    throw refusalIn(name, 'the file ends inside a value of 4 bytes', place);
  }
  const values = new Float32Array(bytes.buffer, 0, bytes.length / 4);
  for (let index = 0; index < values.length; index++) {
    if (Number.isFinite(values[index])) continue;
    const reason = `found ${values[index]}, but an amplitude must be finite`;
    throw refusalIn(name, reason, `byte ${offset + 4 * index}`);
  }
  return values;
}

/** Turns the pieces of a raw file into soft symbols in order of transmission. */
class RawSymbols {
  private readonly range: SoftRange;
  private readonly quantise: (amplitude: number) => number;
  private buffer = new Int16Array(0);
  private isBipolar: boolean | undefined;

  constructor(
    private readonly name: string,
    private readonly kind: RawKind,
    private readonly options: SoftFileOptions,
  ) {
    this.range = new SoftRange(options.softBits);
    this.quantise = quantiser(options);
  }

  of(piece: Piece): Int16Array {
    if (this.kind === '.s8') return this.fromBytes(piece);
    if (this.kind === '.f32') return this.fromAmplitudes(finiteFloats(this.name, piece));
    const isPacked = this.kind === '.bin';
    return this.fromBits(isPacked ? unpackBits(piece.bytes) : checkedBits(this.name, piece));
  }

  private room(length: number): Int16Array {
    if (this.options.reuse !== true || this.buffer.length < length) {
      this.buffer = new Int16Array(length);
    }
    return this.buffer.subarray(0, length);
  }

  private fromBytes(piece: Piece): Int16Array {
    const symbols = this.room(piece.bytes.length);
    symbols.set(new Int8Array(piece.bytes.buffer, 0, symbols.length));
    const { range } = this;
    this.isBipolar ??= this.options.mayBeBipolar === true && !symbols.includes(0);
    if (this.isBipolar) symbols.set(symbols.map((value) => (value === 1 ? 0 : value)));
    if (range.softBits > 1 && fitsIn(piece, range.softBits)) return symbols;

    for (let index = 0; index < symbols.length; index++) {
      const symbol = range.symbolOf(symbols[index]!);
      if (symbol === undefined) {
        throw refusalIn(
          this.name,
          range.complaint(symbols[index]!),
          `byte ${piece.offset + index}`,
        );
      }
      symbols[index] = symbol;
    }
    return symbols;
  }

  private fromAmplitudes(values: Float32Array): Int16Array {
    const { quantise } = this;
    const symbols = this.room(values.length);
    for (let index = 0; index < values.length; index++) symbols[index] = quantise(values[index]!);
    return symbols;
  }

  /** A hard bit is the surest symbol of its sign. */
  private fromBits(bits: Uint8Array): Int16Array {
    const { max } = this.range;
    const symbols = this.room(bits.length);
    for (let index = 0; index < bits.length; index++) symbols[index] = max ^ -bits[index]!;
    return symbols;
  }
}

async function* readRaw(
  source: ByteSource,
  kind: RawKind,
  options: SoftFileOptions,
): AsyncGenerator<SoftChunk> {
  const code = options.codes[0]!;
  const outputs = code.polynomials.length;
  const raw = new RawSymbols(source.name, kind, options);
  const depuncturer = isPunctured(code) ? new Depuncturer(code, options) : undefined;
  let steps = 0;

  for await (const piece of piecesOf(source, 4 * outputs)) {
    const serial = raw.of(piece);
    const pending = serial.length % outputs;
    const chunk = depuncturer?.push(serial) ?? {
      symbols: serial.subarray(0, serial.length - pending),
    };
    steps += chunk.symbols.length / outputs;

    // In a .bin file, bits that make no step are those that fill its last byte.
    const left = depuncturer?.pending ?? pending;
    if (piece.last && left > 0 && kind !== '.bin') {
      const has = `${left} of its ${depuncturer?.nextStepSize ?? outputs} symbols`;
      const reason = `the file ends in mid-step: step ${steps + 1} has ${has}`;
      throw refusalIn(source.name, reason, `byte ${piece.offset + piece.bytes.length}`);
    }
    yield { ...chunk, last: piece.last };
  }
}

async function* readPsk(source: ByteSource, softBits: number): AsyncGenerator<SoftChunk> {
  for await (const piece of piecesOf(source, 8)) {
    const samples = finiteFloats(source.name, piece);
    if (samples.length % 2 === 1) {
      const reason = 'the file ends in mid-step: a sample has no quadrature part';
      throw refusalIn(source.name, reason, `byte ${piece.offset + piece.bytes.length}`);
    }
    yield { ...receiveTcm(samples, softBits), last: piece.last };
  }
}

/**
 * A decoder's input, as whole steps. Every block is ended, by a chunk that is not empty. A raw file
 * is one block of the first code set, in order of transmission, and is depunctured here.
 */
export function readSoft(source: ByteSource, options: SoftFileOptions): AsyncGenerator<SoftChunk> {
  const { codes, softBits, note } = options;
  const kind = fileKind(source.name);
  if (kind === 'text') return readSoftText(source, codes, softBits, note);
  if (codes[0]!.mode !== 'tcm') return readRaw(source, kind, options);
  if (kind === '.f32') return readPsk(source, softBits);
  throw refusalIn(source.name, 'TCM takes metrics as text, or pairs of I and Q as .f32');
}
