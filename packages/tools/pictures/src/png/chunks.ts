import { quoted } from '@ip/common';
import { latin1, type Reader } from '../reader.js';

export const pngSignature = '\x89PNG\r\n\x1a\n';

/** Deflate expands about a thousand times at most, so this bounds what one piece can become. */
const largestPiece = 1 << 14;

const crcTable = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ ((crc & 1) === 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = crcTable[(crc ^ bytes[at]!) & 255]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function encodeChunk(type: string, data: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(data.length + 12);
  viewOf(bytes).setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(data, 8);
  viewOf(bytes).setUint32(data.length + 8, crc32(bytes.subarray(4, -4)));
  return bytes;
}

/** Decoding needs every chunk whose name starts with a capital, and may skip the others. */
export function isCritical(type: string): boolean {
  return /^[A-Z]/.test(type);
}

/**
 * Reads a chunk and returns its type. `take` gets the data in pieces; a short chunk is one piece,
 * whose checksum has been checked by then.
 */
export async function readChunk(
  reader: Reader,
  take: (type: string, piece: Uint8Array) => void,
): Promise<string> {
  const exactly = async (count: number): Promise<Uint8Array> => {
    const bytes = await reader.read(count);
    if (bytes.length < count) throw reader.refusal('the PNG file is cut short');
    return bytes;
  };
  const head = await exactly(8);
  const type = latin1(head.subarray(4));
  if (!/^[A-Za-z]{4}$/.test(type)) {
    throw reader.refusal(`the PNG file is damaged: ${quoted(type)} is not the name of a chunk`);
  }
  let crc = crc32(head.subarray(4));
  let left = viewOf(head).getUint32(0);
  do {
    const piece = await exactly(Math.min(left, largestPiece));
    crc = crc32(piece, crc);
    left -= piece.length;
    if (left === 0 && viewOf(await exactly(4)).getUint32(0) !== crc) {
      // As other decoders do, pass over damage to a chunk that only describes the picture.
      if (!isCritical(type) && type !== 'tRNS') break;
      throw reader.refusal(`the PNG file is damaged: its ${type} chunk fails its checksum`);
    }
    take(type, piece);
  } while (left > 0);
  return type;
}
