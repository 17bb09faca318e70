import type { ByteSource, Refusal } from '@ip/common';
import { refusalIn } from './format.js';

/** Takes bytes from a source in the pieces that a parser wants, whatever its chunks are. */
export class Reader {
  readonly name: string;
  private readonly chunks: AsyncIterator<Uint8Array>;
  private chunk: Uint8Array = new Uint8Array(0);
  private offset = 0;
  private taken = 0;

  constructor(private readonly source: ByteSource) {
    this.name = source.name;
    this.chunks = source.chunks[Symbol.asyncIterator]();
  }

  /** How many bytes are left; unknown for a pipe. */
  get remaining(): number | undefined {
    return this.source.size === undefined ? undefined : this.source.size - this.taken;
  }

  refusal(reason: string): Refusal {
    return refusalIn(this.name, reason);
  }

  /** The bytes at hand, without taking them. Empty only at the end. */
  async available(): Promise<Uint8Array> {
    while (this.offset === this.chunk.length) {
      const next = await this.chunks.next();
      if (next.done === true) break;
      this.chunk = next.value;
      this.offset = 0;
    }
    return this.chunk.subarray(this.offset);
  }

  /** Takes some of the available bytes. */
  advance(count: number): void {
    this.offset += count;
    this.taken += count;
  }

  /** Returns how many bytes it copied: fewer than asked only at the end. */
  async fill(target: Uint8Array): Promise<number> {
    let done = 0;
    while (done < target.length) {
      const piece = (await this.available()).subarray(0, target.length - done);
      if (piece.length === 0) break;
      target.set(piece, done);
      this.advance(piece.length);
      done += piece.length;
    }
    return done;
  }

  /** Fewer than `count` only at the end. */
  async read(count: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(count);
    return bytes.subarray(0, await this.fill(bytes));
  }

  /** The next bytes, without taking them. */
  async peek(count: number): Promise<Uint8Array> {
    const atHand = await this.available();
    if (atHand.length >= count) return atHand.subarray(0, count);
    const start = await this.read(count);
    const rest = this.chunk.subarray(this.offset);
    this.chunk = new Uint8Array(start.length + rest.length);
    this.chunk.set(start);
    this.chunk.set(rest, start.length);
    this.offset = 0;
    this.taken -= start.length;
    return start;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}

/** Each byte as the character with that code. */
export function latin1(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes);
}
