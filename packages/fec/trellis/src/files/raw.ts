import type { ByteSource } from '@ip/common';
import { refusalIn } from './names.js';

/** Part of a raw file, valid until the next is asked for. It starts its own `ArrayBuffer`. */
export interface Piece {
  readonly bytes: Uint8Array;
  /** Where in the file it starts. */
  readonly offset: number;
  readonly last: boolean;
}

const pieceBytes = 1 << 17;

/** A file in pieces that are never empty. All but the last are a multiple of `unit` bytes. */
export async function* piecesOf(source: ByteSource, unit: number): AsyncGenerator<Piece> {
  const buffer = new Uint8Array(pieceBytes - (pieceBytes % unit));
  let filled = 0;
  let offset = 0;
  for await (const chunk of source.chunks) {
    for (let used = 0; used < chunk.length;) {
      if (filled === buffer.length) {
        yield { bytes: buffer, offset, last: false };
        offset += filled;
        filled = 0;
      }
      const part = chunk.subarray(used, used + buffer.length - filled);
      buffer.set(part, filled);
      filled += part.length;
      used += part.length;
    }
  }
  if (filled > 0) yield { bytes: buffer.subarray(0, filled), offset, last: true };
}

/** The piece four bytes at a time. The bytes left over at its end are not in it. */
export function quadsOf({ bytes }: Piece): Int32Array {
  return new Int32Array(bytes.buffer, 0, bytes.length >> 2);
}

/** A copy of a piece that has a bit in each byte. */
export function checkedBits(name: string, piece: Piece): Uint8Array {
  const { bytes, offset } = piece;
  const quads = quadsOf(piece);
  let seen = bytes.subarray(4 * quads.length).reduce((all, byte) => all | byte, 0);
  for (let index = 0; index < quads.length; index++) seen |= quads[index]!;
  if ((seen & ~0x0101_0101) === 0) return bytes.slice();

  const at = bytes.findIndex((byte) => byte > 1);
  const reason = `found ${bytes[at]}, but each byte must be 0 or 1; packed bits go in a .bin file`;
  throw refusalIn(name, reason, `byte ${offset + at}`);
}

/** The top bit of each byte comes first. */
export function unpackBits(bytes: Uint8Array): Uint8Array {
  const bits = new Uint8Array(8 * bytes.length);
  for (let index = 0; index < bits.length; index++) {
    bits[index] = (bytes[index >> 3]! >> (~index & 7)) & 1;
  }
  return bits;
}

/** Packs a stream of bits, the first into the top of a byte. */
export class BitPacker {
  private held = 0;
  private heldCount = 0;

  /** The zeros that would fill the last byte. */
  get padding(): number {
    return -this.heldCount & 7;
  }

  push(bits: Uint8Array): Uint8Array {
    const bytes = new Uint8Array((this.heldCount + bits.length) >> 3);
    const view = new DataView(bits.buffer, bits.byteOffset, bits.length);
    let filled = 0;
    for (let index = 0; index < bits.length;) {
      if (this.heldCount === 0 && index + 8 <= bits.length) {
        bytes[filled++] = (gather(view.getInt32(index)) << 4) | gather(view.getInt32(index + 4));
        index += 8;
        continue;
      }
      this.held = ((this.held << 1) | bits[index++]!) & 0xff;
      this.heldCount = (this.heldCount + 1) & 7;
      if (this.heldCount === 0) bytes[filled++] = this.held;
    }
    return bytes;
  }
}

/** The low bits of four bytes as one nibble: the product lines them up in its top byte. */
function gather(quad: number): number {
  return Math.imul(quad, 0x0102_0408) >>> 24;
}
