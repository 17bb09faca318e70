import type { ByteSource } from '@ip/common';

/** Reads a source in pieces of the caller's choosing, however its chunks fall. */
export class ByteQueue {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private held: Uint8Array = new Uint8Array(0);

  constructor(source: ByteSource) {
    this.chunks = source.chunks[Symbol.asyncIterator]();
  }

  /** A copy of the next `count` bytes, or of fewer if the source ends. */
  async take(count: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(count);
    let filled = 0;
    while (filled < count && (await this.hasMore())) {
      const piece = this.held.subarray(0, count - filled);
      bytes.set(piece, filled);
      filled += piece.length;
      this.held = this.held.subarray(piece.length);
    }
    return bytes.subarray(0, filled);
  }

  /** `start`, and then all that is left. */
  async *after(start: Uint8Array): AsyncGenerator<Uint8Array> {
    try {
      yield start;
      for (; await this.hasMore(); this.held = new Uint8Array(0)) yield this.held;
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async hasMore(): Promise<boolean> {
    while (this.held.length === 0) {
      const next = await this.chunks.next();
      if (next.done === true) return false;
      this.held = next.value;
    }
    return true;
  }
}
