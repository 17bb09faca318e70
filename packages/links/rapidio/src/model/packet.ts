import { crc16, crcOf } from '@ip/line-coding';

export type Format = 'serial' | 'parallel';

/** In bytes, as the user writes them. */
export const userLengths = { min: 6, max: 272, step: 2 } as const;
/** In bytes, with CRCs and padding. */
export const wireLengths = { min: 8, max: 276 } as const;
/** A longer packet has a CRC after this many bytes too. */
const earlyCrcAt = 80;
/** The bits of the first byte that are the user's, and that the CRC covers. */
const coveredBits = 0b11;

/** How many ackIDs there are. One fewer may be outstanding. */
export const ackIdCount = (format: Format): number => (format === 'serial' ? 32 : 8);

export function wireLength(userBytes: number): number {
  const crcBytes = userBytes > earlyCrcAt ? 4 : 2;
  return 4 * Math.ceil((userBytes + crcBytes) / 4);
}

function crcUpTo(wire: Uint8Array, end: number): number {
  const covered = wire.slice(0, end);
  covered[0]! &= coveredBits;
  return crcOf(crc16, covered);
}

export function firstByte(format: Format, userByte: number, ackId: number): number {
  const notS = 0b100;
  return (format === 'serial' ? ackId << 3 : (ackId << 4) | notS) | (userByte & coveredBits);
}

/** A packet as it is on the wire, and as the receive port delivers it. */
export function wirePacket(format: Format, user: Uint8Array, ackId = 0): Uint8Array {
  const wire = new Uint8Array(wireLength(user.length));
  const view = new DataView(wire.buffer);
  let end = 0;
  const append = (bytes: Uint8Array): void => {
    wire.set(bytes, end);
    end += bytes.length;
    view.setUint16(end, crcUpTo(wire, end));
    end += 2;
  };
  append(user.subarray(0, earlyCrcAt));
  if (user.length > earlyCrcAt) append(user.subarray(earlyCrcAt));
  wire[0] = firstByte(format, user[0]!, ackId);
  return wire;
}

export const hasGoodCrc = (wire: Uint8Array): boolean => crcUpTo(wire, wire.length) === 0;

/** True too of a packet that is too short to have one. */
export function hasGoodEarlyCrc(wire: Uint8Array): boolean {
  return wire.length <= wireLength(earlyCrcAt) || crcUpTo(wire, earlyCrcAt + 2) === 0;
}

export function ackIdOf(format: Format, wire: Uint8Array): number {
  return format === 'serial' ? wire[0]! >> 3 : (wire[0]! >> 4) & 7;
}

export const priorityOf = (bytes: Uint8Array): number => (bytes[1] ?? 0) >> 6;

export const ftypeOf = (bytes: Uint8Array): number => (bytes[1] ?? 0) & 15;

export function wordsOfBytes(wire: Uint8Array): number[] {
  const view = new DataView(wire.buffer, wire.byteOffset);
  return Array.from({ length: wire.length >> 2 }, (_, index) => view.getUint32(4 * index));
}

export function bytesOfWords(words: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * words.length));
  words.forEach((word, index) => view.setUint32(4 * index, word));
  return new Uint8Array(view.buffer);
}
