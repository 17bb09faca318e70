import { Refusal, type ByteSource } from '@ip/common';

const mebibyte = 1 << 20;
/** A result is held in memory twice over, to be compared and saved. */
export const maxFileBytes = 256 * mebibyte;
/** Small enough that a slow simulation still shows progress. */
const chunkBytes = 1 << 15;

export function checkSize(name: string, size: number): void {
  if (size <= maxFileBytes) return;
  const limit = `${maxFileBytes / mebibyte} MiB`;
  throw new Refusal(`${name} is over ${limit}, the limit in a browser; ipcore run has none`);
}

/** The user's files, each to be read once. */
export class InputFiles {
  readonly sources: readonly ByteSource[];
  bytesRead = 0;

  constructor(private readonly files: readonly File[]) {
    for (const { name, size } of files) checkSize(name, size);
    this.sources = files.map((file) => ({
      name: file.name,
      size: file.size,
      chunks: this.chunksOf(file),
    }));
  }

  get shareRead(): number {
    return (
      this.bytesRead /
      Math.max(
        1,
        this.files.reduce((sum, { size }) => sum + size, 0),
      )
    );
  }

  private async *chunksOf(file: File): AsyncGenerator<Uint8Array> {
    for (let start = 0; start < file.size; start += mebibyte) {
      const reading = file.slice(start, start + mebibyte).arrayBuffer();
      const bytes = await reading.catch(() => {
        throw new Refusal(`cannot read ${file.name}; if it has changed, choose it again`);
      });
      for (let at = 0; at < bytes.byteLength; at += chunkBytes) {
        const chunk = new Uint8Array(bytes.slice(at, at + chunkBytes));
        this.bytesRead += chunk.length;
        yield chunk;
      }
    }
  }
}

/** Unlike `structuredClone`, it keeps classes, and takes only the viewed part of a buffer. */
export function deepCopy<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(deepCopy) as T;
  if (ArrayBuffer.isView(value)) return (value as unknown as Uint8Array).slice() as T;
  if (value instanceof Map || value instanceof Set) return structuredClone(value);
  const fields = Object.entries(value).map(([key, field]) => [key, deepCopy<unknown>(field)]);
  const copy = Object.create(Object.getPrototypeOf(value) as object | null) as object;
  return Object.assign(copy, Object.fromEntries(fields)) as T;
}
