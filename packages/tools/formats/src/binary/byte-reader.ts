import type { ByteSource } from '@ip/common';

/** A copy of the parts, end to end. */
export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Reads a source in pieces of the caller's choosing, however its chunks fall. */
export class ByteReader {
  /** Bytes handed out so far. */
  offset = 0;
  private readonly chunks: AsyncIterator<Uint8Array>;
  private held: Uint8Array = new Uint8Array(0);

  constructor(readonly source: ByteSource) {
    this.chunks = source.chunks[Symbol.asyncIterator]();
  }

  /** Up to `most` bytes, not copied and valid until the next call. Empty only at the end. */
  async some(most: number): Promise<Uint8Array> {
    while (this.held.length === 0) {
      const next = await this.chunks.next();
      if (next.done === true) break;
      this.held = next.value;
    }
    const piece = this.held.subarray(0, most);
    this.held = this.held.subarray(piece.length);
    this.offset += piece.length;
    return piece;
  }

  /** A copy of the next `count` bytes, or of fewer if the source ends. */
  async take(count: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(count);
    let filled = 0;
    while (filled < count) {
      const piece = await this.some(count - filled);
      if (piece.length === 0) break;
      bytes.set(piece, filled);
      filled += piece.length;
    }
    return bytes.subarray(0, filled);
  }

  async skip(count: number): Promise<void> {
    const end = this.offset + count;
    while (this.offset < end && (await this.some(end - this.offset)).length > 0);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}
