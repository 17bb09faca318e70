/** A growing byte buffer with WebAssembly's number encodings. */
export class Writer {
  private buffer = new Uint8Array(256);
  private length = 0;

  byte(value: number): void {
    if (this.length === this.buffer.length) this.grow(1);
    this.buffer[this.length++] = value;
  }

  bytes(values: ArrayLike<number>): void {
    if (this.length + values.length > this.buffer.length) this.grow(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  /** Bytes preceded by their count. */
  sized(values: ArrayLike<number>): void {
    this.unsigned(values.length);
    this.bytes(values);
  }

  /** LEB128 of an unsigned 32-bit value. */
  unsigned(value: number): void {
    for (; value > 0x7f; value >>>= 7) this.byte((value & 0x7f) | 0x80);
    this.byte(value);
  }

  /** LEB128 of a signed 32-bit value. */
  signed(value: number): void {
    for (; value < -64 || value > 63; value >>= 7) this.byte((value & 0x7f) | 0x80);
    this.byte(value & 0x7f);
  }

  signedBig(value: bigint): void {
    for (; value < -0x8000_0000n || value > 0x7fff_ffffn; value >>= 7n) {
      this.byte(Number(value & 0x7fn) | 0x80);
    }
    this.signed(Number(value));
  }

  written(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  private grow(extra: number): void {
    const grown = new Uint8Array(2 * (this.length + extra));
    grown.set(this.buffer);
    this.buffer = grown;
  }
}
