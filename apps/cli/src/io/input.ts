import type { FileHandle } from 'node:fs/promises';
import { memorySink, Refusal, type ByteSource } from '@ip/common';
import { onFile, openFile } from './files.js';

const smallFileLimit = 64 << 20;

/** A source that counts what has been taken from it. */
export interface CountedSource extends ByteSource {
  readonly taken: number;
}

/** Two buffers take turns, so that the next chunk is read while this one is worked on. */
async function* chunksOf(file: FileHandle, path: string, size: number): AsyncGenerator<Uint8Array> {
  const buffers = [new Uint8Array(size), new Uint8Array(size)];
  const readNext = (): Promise<Uint8Array> => {
    const [buffer] = buffers.reverse();
    const reading = onFile('read', path, async () => {
      const { bytesRead } = await file.read(buffer!, 0, size, null);
      return buffer!.subarray(0, bytesRead);
    });
    // Its failure is raised when its turn comes, and must not count as unhandled before that.
    reading.catch(() => undefined);
    return reading;
  };

  let reading = readNext();
  try {
    for (let chunk = await reading; chunk.length > 0; chunk = await reading) {
      reading = readNext();
      yield chunk;
    }
  } finally {
    await file.close();
  }
}

/** A file or, for `-`, standard input. */
export async function openInput(path: string, chunkSize = 1 << 20): Promise<CountedSource> {
  const file = path === '-' ? undefined : await onFile('read', path, () => openFile(path));
  const stats = await file?.stat();
  if (stats?.isDirectory() === true) throw new Refusal(`cannot read ${path}: it is a folder`);

  const chunks: AsyncIterable<Uint8Array> =
    file === undefined ? process.stdin : chunksOf(file, path, chunkSize);
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      yield chunk;
      source.taken += chunk.length;
    }
  }
  const size = stats?.isFile() === true ? stats.size : undefined;
  const source = { name: path, size, chunks: counted(), taken: 0 };
  return source;
}

/** The whole of a file of parameters or coefficients. */
export async function readSmallFile(path: string): Promise<Uint8Array> {
  const source = await openInput(path);
  const sink = memorySink(path);
  for await (const chunk of source.chunks) {
    if (Math.max(source.size ?? 0, source.taken) > smallFileLimit) {
      throw new Refusal(`${path} is over ${smallFileLimit >> 20} MB, too large for parameters`);
    }
    await sink.write(chunk);
  }
  return sink.bytes();
}
