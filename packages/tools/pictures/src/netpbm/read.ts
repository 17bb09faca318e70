import { quoted } from '@ip/common';
import { checkSize, newFrame, stillFormat } from '../format.js';
import type { Frame, PictureFormat, Pictures, Size } from '../format.js';
import { latin1, type Reader } from '../reader.js';
import { deinterleave, rescaled, sampleAbove } from '../samples.js';
import { scanNumbers, skipBlanks } from './scanner.js';

export const netpbmMagic = /^P[2356][\s#]/;

interface Header extends Size {
  readonly isPlain: boolean;
  readonly channels: 1 | 3;
  readonly maxval: number;
}

async function readHeader(reader: Reader, number: number): Promise<Header> {
  const start = latin1(await reader.peek(3));
  if (!netpbmMagic.test(start)) {
    const found = `${quoted(start)} follows picture ${number - 1}`;
    throw reader.refusal(`${found}: there is more data than its header's size takes`);
  }
  reader.advance(2);
  const values: number[] = [];
  if ((await scanNumbers(reader, 3, (value) => values.push(value))) < 3) {
    throw reader.refusal(`the file is cut short in the header of picture ${number}`);
  }
  const [width, height, maxval] = values as [number, number, number];
  checkSize(reader.name, { width, height });
  if (maxval < 1 || maxval > 65_535) {
    throw reader.refusal(`the maxval is ${maxval}, but must be from 1 to 65535`);
  }
  const kind = Number(start[1]);
  return { width, height, maxval, isPlain: kind < 4, channels: kind % 3 === 0 ? 3 : 1 };
}

/** A maxval of 4 bits or more, all ones, is a depth. Any other is stretched to whole bytes. */
function formatOf(header: Header): PictureFormat {
  const exact = Math.log2(header.maxval + 1);
  const stretched = header.maxval > 255 ? 16 : 8;
  const bits = Number.isInteger(exact) && exact >= 4 ? exact : stretched;
  return stillFormat(header, bits, header.channels === 3 ? 'rgb' : 'gray');
}

async function readRaster(reader: Reader, header: Header, number: number): Promise<Frame> {
  const { width, height, channels, maxval, isPlain } = header;
  const samples = width * height * channels;
  const sampleBytes = maxval > 255 ? 2 : 1;
  const cut = (found: number): Error => {
    const share = `${Math.floor(found)} of its ${samples} samples`;
    return reader.refusal(`the file is cut short: picture ${number} has ${share}`);
  };
  const tooHigh = (value: number): Error =>
    reader.refusal(`picture ${number} has a sample of ${value}, above its maxval of ${maxval}`);
  const frame = newFrame(formatOf(header));

  if (isPlain) {
    const found = await scanNumbers(reader, samples, (value, index) => {
      if (value > maxval) throw tooHigh(value);
      frame[index % channels]![Math.floor(index / channels)] = value;
    });
    if (found < samples) throw cut(found);
    return frame;
  }

  await skipHeaderEnd(reader, samples * sampleBytes);
  const row = new Uint8Array(width * channels * sampleBytes);
  for (let y = 0; y < height; y++) {
    const found = await reader.fill(row);
    if (found < row.length) throw cut((y * row.length + found) / sampleBytes);
    deinterleave(row, frame, { start: y * width, count: width, step: 1 });
  }
  for (const plane of frame) {
    const excess = sampleAbove(plane, maxval);
    if (excess !== undefined) throw tooHigh(excess);
  }
  return frame;
}

/**
 * One blank ends a header, but programs on Windows write CR LF. That is told from a lone CR and a
 * first sample of 10 by the size of the file, where it is known.
 */
async function skipHeaderEnd(reader: Reader, rasterBytes: number): Promise<void> {
  const isPair = latin1(await reader.peek(2)) === '\r\n' && reader.remaining !== rasterBytes + 1;
  await reader.read(isPair ? 2 : 1);
}

function described({ width, height, bits, color }: PictureFormat): string {
  return `${width} x ${height} ${bits}-bit ${color === 'rgb' ? 'RGB' : 'grey'}`;
}

export async function readNetpbm(reader: Reader): Promise<Pictures> {
  let header = await readHeader(reader, 1);
  const format = formatOf(header);

  async function* frames(): AsyncGenerator<Frame> {
    for (let number = 1; ; number++) {
      const frame = await readRaster(reader, header, number);
      yield frame.map((plane) => rescaled(plane, header.maxval, 2 ** format.bits - 1));
      if (!(await skipBlanks(reader))) return;
      header = await readHeader(reader, number + 1);
      const [first, next] = [described(format), described(formatOf(header))];
      if (next !== first) {
        throw reader.refusal(`picture ${number + 1} is ${next}, but the first is ${first}`);
      }
    }
  }
  return { format, frames: frames() };
}
