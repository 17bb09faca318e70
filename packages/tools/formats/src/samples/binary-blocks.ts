import { counted, maxOf, minOf, type IntArray, type IntFormat, type SampleBlock } from '@ip/common';
import { joined, type ByteReader } from '../binary/byte-reader.js';
import { decodeElements, type ElementType } from '../binary/elements.js';
import { MEBIBYTE } from '../limits.js';
import { refusalIn } from '../names.js';
import { boundsOf, checkChannels, whyNotWhole, whyOutOfRange } from './columns.js';
import type { SampleColumn } from './types.js';

/** The run of interleaved samples that a reader stands before. */
export interface BinarySamples {
  readonly type: ElementType;
  readonly channels?: number;
  /** Undefined if the samples run to the end of the file. */
  readonly byteLength?: number;
  /** The file may end with a zero that makes an odd length even. */
  readonly padded?: boolean;
  /** The range that the values cannot leave; undefined for floats. */
  readonly format?: IntFormat;
  /** Turns stored values into samples. */
  readonly adjust?: (stored: IntArray) => IntArray;
  /** Checks what follows the samples. */
  readonly checkRest?: () => Promise<void>;
}

export async function* binaryBlocks(
  reader: ByteReader,
  samples: BinarySamples,
  columns: readonly SampleColumn[],
): AsyncGenerator<SampleBlock> {
  const { name } = reader.source;
  const channels = columns.length;
  try {
    checkChannels(name, samples.channels, channels);
    const alwaysFits = columns.every(({ format }) => holds(format, samples.format));
    const { from, below } = boundsOf(columns);
    let time = 0;
    for await (const bytes of wholeFrames(reader, samples, channels)) {
      let data = decodeElements(bytes, samples.type);
      data = samples.adjust?.(data) ?? data;
      const bad = alwaysFits ? -1 : firstMisfit(data, from, below);
      if (bad >= 0) {
        const value = data[bad]!;
        const place = `sample ${time + Math.floor(bad / channels)}, channel ${bad % channels}`;
        const reason =
          typeof value === 'bigint' || Number.isInteger(value)
            ? whyOutOfRange(BigInt(value), columns[bad % channels]!)
            : whyNotWhole(String(value));
        throw refusalIn(name, `${place} (counted from 0): ${reason}`);
      }
      if (samples.type.kind === 'float') data = exactIntegers(data as Float64Array);
      time += data.length / channels;
      yield { channels, data };
    }
    await samples.checkRest?.();
  } finally {
    await reader.close();
  }
}

function holds(outer: IntFormat, inner: IntFormat | undefined): boolean {
  return inner !== undefined && minOf(outer) <= minOf(inner) && maxOf(outer) >= maxOf(inner);
}

function firstMisfit(data: IntArray, from: Float64Array, below: Float64Array): number {
  const mayBeFraction = data instanceof Float64Array;
  for (let index = 0, column = 0; index < data.length; index++) {
    const value = data[index]!;
    if (!(value >= from[column]! && value < below[column]!)) return index;
    if (mayBeFraction && !Number.isInteger(value)) return index;
    if (++column === from.length) column = 0;
  }
  return -1;
}

/** Whole floats as an `IntArray` promises them: no negative zero, and `bigint` past 53 bits. */
function exactIntegers(values: Float64Array): IntArray {
  let largest = 0;
  for (let index = 0; index < values.length; index++) {
    values[index]! += 0;
    largest = Math.max(largest, Math.abs(values[index]!));
  }
  return largest > 2 ** 53 ? Array.from(values, BigInt) : values;
}

/** Pieces that hold whole sample times. Only a time that straddles two chunks is copied. */
async function* wholeFrames(
  reader: ByteReader,
  { type, byteLength, padded }: BinarySamples,
  channels: number,
): AsyncGenerator<Uint8Array> {
  const frame = type.bytes * channels;
  const most = frame * Math.ceil(MEBIBYTE / frame);
  const start = reader.offset;
  const end = start + (byteLength ?? Infinity);
  let partial: Uint8Array = new Uint8Array(0);
  while (reader.offset < end) {
    const piece = await reader.some(Math.min(most, end - reader.offset));
    if (piece.length === 0) break;
    if (partial.length > 0) yield partial;
    // Where a sample is one byte, padding looks like one more: it waits until data follows it.
    const mayBePadding = padded === true && (reader.offset - start) % 2 === 0 && piece.at(-1) === 0;
    if (frame === 1 && mayBePadding) {
      if (piece.length > 1) yield piece.subarray(0, -1);
      partial = Uint8Array.of(0);
      continue;
    }
    partial = new Uint8Array(0);
    const whole = piece.length - (piece.length % frame);
    if (whole > 0) yield piece.subarray(0, whole);
    if (whole === piece.length) continue;
    // Copied first, since reading on may overwrite the chunk.
    const head = joined([piece.subarray(whole)]);
    partial = joined([head, await reader.take(Math.min(frame - head.length, end - reader.offset))]);
    if (partial.length < frame) break;
    yield partial;
    partial = new Uint8Array(0);
  }

  const { name } = reader.source;
  const read = reader.offset - start;
  const times = Math.floor(read / frame);
  if (byteLength !== undefined && read < byteLength) throw cutShort(name, read, byteLength, frame);
  const isPadding = padded === true && read % 2 === 0 && partial.length === 1 && partial[0] === 0;
  if (partial.length > 0 && !isPadding) {
    const shape = `${counted(channels, 'channel')} of ${8 * type.bytes} bits`;
    throw refusalIn(
      name,
      `ends in the middle of sample ${times} (counted from 0), with ${partial.length} of the ` +
        `${frame} bytes for ${shape}; check the channels and the width, or copy the file again`,
    );
  }
}

export function cutShort(name: string, found: number, promised: number, frame: number): Error {
  const counts = `${Math.floor(found / frame)} of the ${Math.floor(promised / frame)} samples`;
  return refusalIn(name, `is cut short after ${counts} that its header promises; copy it again`);
}
