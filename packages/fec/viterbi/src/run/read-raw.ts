import type { ByteSource } from '@ip/common';
import { refusalIn } from '@ip/trellis';
import type { ViterbiConfig } from '../config.js';
import { RangeCheck } from '../model/range-check.js';
import { StepCutter } from './depuncture.js';
import { levelSize, signMask, symbolTable, typicalSize } from './levels.js';
import { BitWatch, type FileSteps, type Note } from './reading.js';

const pieceSymbols = 1 << 18;
const sampleSize = 4096;

/** Turns the bytes of a file into symbols. `offset` is where in the file they start. */
interface Format {
  readonly valueBytes: number;
  convert(bytes: Uint8Array, offset: number, symbols: Int8Array | Int16Array): void;
  finish?(): void;
}

function signedBytes(name: string, config: ViterbiConfig): Format {
  const { softBits, inputAmplitude, inputPositive, inputKind } = config;
  const range = new RangeCheck(softBits);
  const table = symbolTable(config, 8);
  const watch = inputKind === 'auto' ? new BitWatch() : undefined;
  let hasZero = false;

  const checkRange = (values: Int8Array, offset: number): void => {
    const index = range.firstOutside(values);
    if (index < 0) return;
    const half = 2 ** (softBits - 1);
    const found = `found ${values[index]}, but softBits=${softBits} allows ${-half} to ${half - 1}`;
    const size = Math.max(1, typicalSize(values.subarray(index, index + sampleSize)));
    const scale = `inputAmplitude to the size of a clean symbol (about ${size} here) to scale them`;
    const cure = `set softBits=8 to take the bytes as they are, or ${scale}`;
    throw refusalIn(name, `${found}; ${cure}`, `byte ${offset + index}`);
  };
  return {
    valueBytes: 1,
    convert(bytes, offset, symbols) {
      const values = new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length);
      watch?.see(values);
      hasZero ||= values.includes(0);
      if (inputAmplitude === undefined) checkRange(values, offset);
      if (inputAmplitude === undefined && inputPositive === 'zero') return symbols.set(values);
      for (let index = 0; index < bytes.length; index++) symbols[index] = table[bytes[index]!]!;
    },
    finish() {
      // Nothing but +1 is how the encoder writes a run of zeros.
      if (hasZero) watch?.check(name);
    },
  };
}

function floats(name: string, config: ViterbiConfig, note: Note): Format {
  const { inputAmplitude = 1 } = config;
  const half = 2 ** (config.softBits - 1);
  const step = levelSize(config);
  const mask = signMask(config);
  let hasNegative = false;

  const checkScale = (values: Float32Array): void => {
    const size = typicalSize(values.subarray(0, sampleSize));
    if (size === 0 || (size > inputAmplitude / 3 && size < inputAmplitude * 3)) return;
    const found = `${name} starts with symbols of about ±${size}, not ±${inputAmplitude}`;
    note(`${found}, so few soft levels are used; inputAmplitude=${size} would use them all`);
  };
  return {
    valueBytes: 4,
    convert(bytes, offset, symbols) {
      const values = new Float32Array(bytes.buffer, bytes.byteOffset, symbols.length);
      const index = quantiseInto(symbols, values, step, half, mask);
      if (index >= 0) {
        const reason = `found ${values[index]}, but an amplitude must be finite`;
        throw refusalIn(name, reason, `byte ${offset + 4 * index}`);
      }
      if (offset === 0) checkScale(values);
      hasNegative ||= values.some((value) => value < 0);
    },
    finish() {
      if (hasNegative) return;
      note(`no value in ${name} is negative; symbols must be centred on 0, as +1 and -1 are`);
    },
  };
}

/** Returns the index of the first value that is not finite, or -1. */
function quantiseInto(
  symbols: Int8Array | Int16Array,
  values: Float32Array,
  step: number,
  half: number,
  mask: number,
): number {
  for (let index = 0; index < values.length; index++) {
    let scaled = values[index]! / step;
    if (!(Math.abs(scaled) < 2 ** 30)) {
      if (!Number.isFinite(scaled)) return index;
      scaled = Math.sign(scaled) * half;
    }
    // Clipped by masks, since noise makes branches here unpredictable.
    const level = Math.floor(scaled) | 0;
    const over = level - (half - 1);
    const under = level + half;
    symbols[index] = (level - (over & ~(over >> 31)) - (under & (under >> 31))) ^ mask;
  }
  return -1;
}

/** A file in aligned pieces of one size, and then what is left. */
async function* piecesOf(source: ByteSource, size: number): AsyncGenerator<Uint8Array> {
  const piece = new Uint8Array(size);
  let filled = 0;
  for await (let chunk of source.chunks) {
    while (filled + chunk.length >= size) {
      piece.set(chunk.subarray(0, size - filled), filled);
      chunk = chunk.subarray(size - filled);
      filled = 0;
      yield piece;
    }
    piece.set(chunk, filled);
    filled += chunk.length;
  }
  if (filled > 0) yield piece.subarray(0, filled);
}

/** A `.s8` or `.f32` file as one block. Each chunk is valid until the next is asked for. */
export async function* readRaw(
  source: ByteSource,
  kind: '.s8' | '.f32',
  config: ViterbiConfig,
  note: Note,
): AsyncGenerator<FileSteps> {
  const { name } = source;
  const format = kind === '.s8' ? signedBytes(name, config) : floats(name, config, note);
  const cutter = new StepCutter(config.codes[config.inputCodeSet]!, config.softBits, pieceSymbols);

  let offset = 0;
  for await (const bytes of piecesOf(source, pieceSymbols * format.valueBytes)) {
    const odd = bytes.length % format.valueBytes;
    if (odd > 0) {
      const place = `byte ${offset + bytes.length - odd}`;
      throw refusalIn(name, 'the file ends inside a value of 4 bytes', place);
    }
    format.convert(bytes, offset, cutter.append(bytes.length / format.valueBytes));
    offset += bytes.length;
    // One symbol is kept back, so that the last step can be marked as the last.
    yield { ...cutter.take(1), last: false };
  }
  format.finish?.();
  if (offset === 0) return;

  if (cutter.held < cutter.sentIn(1)) {
    const has = `step ${cutter.steps + 1} has ${cutter.held} of its ${cutter.sentIn(1)} symbols`;
    const cure = `check the code and puncture, or keep the first ${offset - cutter.held * format.valueBytes} bytes`;
    throw refusalIn(name, `the file ends in mid-step: ${has}; ${cure}`, `byte ${offset}`);
  }
  yield { ...cutter.take(0), last: true };
}
