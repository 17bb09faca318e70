/** Bytes that come and go in bulk. */
export class ByteQueue {
  private bytes = new Uint8Array(256);
  private head = 0;
  private tail = 0;

  get length(): number {
    return this.tail - this.head;
  }

  /** Room for `count` more bytes, to be filled at once. */
  append(count: number): Uint8Array {
    if (this.tail + count > this.bytes.length) {
      const kept = this.bytes.subarray(this.head, this.tail);
      const size = 2 * kept.length + count;
      if (size > this.bytes.length) this.bytes = new Uint8Array(2 * size);
      this.bytes.set(kept);
      this.head = 0;
      this.tail = kept.length;
    }
    return this.bytes.subarray(this.tail, (this.tail += count));
  }

  /** The oldest bytes, which stay valid until the next `append`. */
  take(count = this.length): Uint8Array {
    return this.bytes.subarray(this.head, (this.head += count));
  }
}
