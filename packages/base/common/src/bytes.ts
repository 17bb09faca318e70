/** A file or pipe being read. It keeps readers free of Node, so that they run in a browser. */
export interface ByteSource {
  /** For messages; its extension selects the format. */
  readonly name: string;
  /** Unknown for a pipe. */
  readonly size?: number;
  /** Read once. The source may reuse a chunk's memory as soon as the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array>;
}

/** A file or pipe being written. The caller may reuse the bytes once a call has settled. */
export interface ByteSink {
  /** For messages; its extension selects the format. */
  readonly name: string;
  write(bytes: Uint8Array): Promise<void>;
  /** Overwrites bytes already written, for a header that holds a length. A pipe cannot. */
  patch?(offset: number, bytes: Uint8Array): Promise<void>;
}

/** A source over bytes or text in memory. */
export function memorySource(
  name: string,
  content: Uint8Array | string,
  chunkSize = 1 << 16,
): ByteSource {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  function* chunks(): Generator<Uint8Array> {
    for (let start = 0; start < bytes.length; start += chunkSize) {
      yield bytes.subarray(start, start + chunkSize);
    }
  }
  return { name, size: bytes.length, chunks: toAsync(chunks()) };
}

/** A sink that keeps what is written to it. */
export function memorySink(name: string): Required<ByteSink> & { bytes(): Uint8Array } {
  let buffer = new Uint8Array(1024);
  let length = 0;
  const patch = (offset: number, bytes: Uint8Array): Promise<void> => {
    length = Math.max(length, offset + bytes.length);
    if (length > buffer.length) {
      const grown = new Uint8Array(2 * length);
      grown.set(buffer);
      buffer = grown;
    }
    buffer.set(bytes, offset);
    return Promise.resolve();
  };
  return {
    name,
    patch,
    write: (bytes) => patch(length, bytes),
    bytes: () => buffer.slice(0, length),
  };
}

export async function* toAsync<T>(items: Iterable<T> | AsyncIterable<T>): AsyncGenerator<T> {
  for await (const item of items) yield item;
}

export async function collect<T>(items: Iterable<T> | AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}
