import { quoted, type IntArray } from '@ip/common';
import { viewOf, type ByteReader } from '../binary/byte-reader.js';
import { refusalIn } from '../names.js';
import { latin1 } from '../text/encoding.js';
import { binaryBlocks, cutShort } from './binary-blocks.js';
import type { SampleReader } from './types.js';

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const UNKNOWN_LENGTH = 0xffffffff;
/** Writing to a pipe, sox claims about 2 GiB, rounded to whole sample times; arecord too. */
const PLACEHOLDER_LENGTHS = [0x7ffff000, 0x7fffffff, 0x80000000];
const FMT_BYTES = 40;
const REST_BYTES = 4096;
const CONVERT = 'convert it with "ffmpeg -i IN.wav -c:a pcm_s16le OUT.wav"';

interface WavFormat {
  readonly channels: number;
  readonly sampleRate: number;
  /** Of the container that holds a sample. */
  readonly bytes: number;
  readonly width: number;
}

interface WavHeader {
  readonly format: WavFormat;
  readonly littleEndian: boolean;
  readonly byteLength: number | undefined;
  /** sox pads its data to an even length even where it cannot state that length. */
  readonly padded: boolean;
}

export async function openWav(reader: ByteReader): Promise<SampleReader> {
  const { name, size } = reader.source;
  const { format, littleEndian, byteLength, padded } = await readHeader(reader);
  const { channels, sampleRate, bytes, width } = format;
  if (size !== undefined && byteLength !== undefined && size - reader.offset < byteLength) {
    throw cutShort(name, size - reader.offset, byteLength, bytes * channels);
  }
  const samples = {
    type: { kind: bytes === 1 ? 'uint' : 'int', bytes, littleEndian },
    channels,
    byteLength,
    padded,
    format: { width, signed: true },
    adjust: bytes === 1 || width < 8 * bytes ? aligner(name, format) : undefined,
    checkRest: () => checkRest(reader),
  } as const;
  return {
    kind: 'wav',
    channels,
    width,
    sampleRate,
    blocks: (columns) => binaryBlocks(reader, samples, columns),
  };
}

/** Leaves the reader at the first sample. */
async function readHeader(reader: ByteReader): Promise<WavHeader> {
  const { name, size } = reader.source;
  const riff = await reader.take(12);
  const container = /^(RIFF|RIFX|RF64|BW64)[^]{4}WAVE$/.exec(latin1(riff))?.[1];
  if (container === undefined) {
    const found = riff.length === 0 ? 'is empty' : `starts with ${quoted(latin1(riff))}`;
    throw refusalIn(name, `${found}, so it is not a WAV file; if it is audio, ${CONVERT}`);
  }
  const littleEndian = container !== 'RIFX';
  let fileLength = 8 + viewOf(riff).getUint32(4, littleEndian);
  let longLength: number | undefined;
  let format: WavFormat | undefined;
  for (;;) {
    const head = await reader.take(8);
    const id = latin1(head.subarray(0, 4));
    if (head.length < 8 || !/^[ -~]{4}$/.test(id)) {
      throw refusalIn(name, 'is cut short or damaged before its samples; copy it again');
    }
    const stated = viewOf(head).getUint32(4, littleEndian);
    if (id === 'data') {
      if (format === undefined) throw refusalIn(name, `has no format before its data; ${CONVERT}`);
      const length = longLength ?? stated;
      const frame = format.bytes * format.channels;
      const isPlaceholder = PLACEHOLDER_LENGTHS.some((claim) => Math.abs(claim - length) < frame);
      const unknown =
        length === 0
          ? fileLength <= reader.offset || fileLength > UNKNOWN_LENGTH
          : longLength === undefined &&
            (length === UNKNOWN_LENGTH || (isPlaceholder && size !== fileLength));
      const byteLength = unknown ? undefined : length;
      return { format, littleEndian, byteLength, padded: unknown && isPlaceholder };
    }
    const body = viewOf(await reader.take(Math.min(stated, FMT_BYTES)));
    if (id === 'fmt ') format = parseFormat(name, body, littleEndian);
    if (id === 'ds64' && body.byteLength >= 16) {
      fileLength = 8 + Math.max(0, Number(body.getBigInt64(0, true)));
      longLength = Math.max(0, Number(body.getBigInt64(8, true)));
    }
    await reader.skip(stated + (stated % 2) - body.byteLength);
  }
}

function parseFormat(name: string, view: DataView, littleEndian: boolean): WavFormat {
  const word = (at: number): number => view.getUint16(at, littleEndian);
  const extensible = view.byteLength >= 16 && word(0) === EXTENSIBLE;
  if (view.byteLength < (extensible ? FMT_BYTES : 16)) {
    throw refusalIn(name, 'is cut short or damaged in its format chunk; copy it again');
  }
  // In RIFX, writers differ on whether the subformat's code is the first word or the second.
  const code = extensible ? word(24) | word(26) : word(0);
  if (code === FLOAT)
    throw refusalIn(name, `holds floating-point samples, not integers; ${CONVERT}`);
  if (code !== PCM) {
    throw refusalIn(name, `is compressed (format 0x${code.toString(16)}), not PCM; ${CONVERT}`);
  }
  const channels = word(2);
  const sampleRate = view.getUint32(4, littleEndian);
  const bytes = word(12) / channels;
  const width = extensible && word(18) > 0 ? word(18) : word(14);
  if (![1, 2, 3, 4].includes(bytes) || width < 1 || width > 8 * bytes || sampleRate === 0) {
    const found = `${channels} channels of ${width} bits in ${word(12)} bytes at ${sampleRate} Hz`;
    throw refusalIn(name, `claims ${found}, which is not PCM of up to 32 bits; ${CONVERT}`);
  }
  return { channels, sampleRate, bytes, width };
}

/** Samples sit at the top of their container, and 8-bit ones are offset by 128. */
function aligner(name: string, { bytes, width }: WavFormat): (stored: IntArray) => IntArray {
  const offset = bytes === 1 ? 128 : 0;
  const shift = 8 * bytes - width;
  return (stored) => {
    // A copy, since the stored values may be a view of the caller's bytes.
    const numbers = (stored as Int16Array | Int32Array).slice();
    let seen = 0;
    for (let index = 0; index < numbers.length; index++) {
      seen |= numbers[index]!;
      numbers[index] = (numbers[index]! - offset) >> shift;
    }
    if (seen % 2 ** shift !== 0) {
      throw refusalIn(name, `uses more than the ${width} valid bits that it declares; ${CONVERT}`);
    }
    return numbers;
  };
}

/** A recorder that crashed, or ran past 4 GiB, leaves samples beyond the stated length. */
async function checkRest(reader: ByteReader): Promise<void> {
  const rest = await reader.take(REST_BYTES);
  const isPadding =
    rest.length < 8 || (rest.length < REST_BYTES && rest.every((byte) => byte === 0));
  if (isPadding || /^[^]?([\w ]{4}|ID3|TAG)/.test(latin1(rest.subarray(0, 5)))) return;
  throw refusalIn(
    reader.source.name,
    'goes on past the length in its header; mend it with "sox --ignore-length IN.wav OUT.wav"',
  );
}
