import { execFileSync } from 'node:child_process';
import { collect, memorySink, memorySource, Random } from '@ip/common';
import { newFrame, openPictures, writePictures } from './index.js';

export const bytes = (text) => Buffer.from(text, 'latin1');

/** Like a pipe: no size, small chunks, and one buffer for all of them. */
export function pipe(content, chunkSize = 7) {
  async function* chunks() {
    const buffer = new Uint8Array(chunkSize);
    for (let at = 0; at < content.length; at += chunkSize) {
      const piece = content.subarray(at, at + chunkSize);
      buffer.fill(0xee).set(piece);
      yield buffer.subarray(0, piece.length);
    }
  }
  return { name: '-', chunks: chunks() };
}

export async function read(content) {
  const source = content.chunks ? content : memorySource('in', content);
  const { format, frames } = await openPictures(source);
  return { format, frames: await collect(frames) };
}

export async function written(name, format, frames) {
  const sink = memorySink(name);
  await writePictures(sink, format, frames);
  return Buffer.from(sink.bytes());
}

export function noise(format, seed = 1) {
  const random = new Random(seed);
  return newFrame(format).map((plane) => plane.map(() => random.int(0, 2 ** format.bits - 1)));
}

/** The planes of the frames end to end, as ffmpeg's raw video has them. */
export const raw = (frames) =>
  Buffer.concat(frames.flat().map((plane) => Buffer.from(plane.buffer)));

export const tool = (command, args, input?) =>
  execFileSync(command, args.split(' '), { input, maxBuffer: 1 << 28 });

export const ffmpeg = (args, input?) => tool('ffmpeg', `-v error ${args} -`, input);
