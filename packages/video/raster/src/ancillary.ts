// Ancillary packets of SMPTE 291, as 10-bit words.
export const ancillaryBits = 10;

export const ancillaryFlag = [0x000, 0x3ff, 0x3ff] as const;

/** The flag, two identifiers and the count. A checksum follows the payload. */
export const ancillaryHeadLength = 6;

export interface Ancillary {
  readonly did: number;
  readonly sdid: number;
  /** Bytes. */
  readonly payload: readonly number[];
}

const withInverse = (nineBits: number): number => nineBits | (nineBits < 0x100 ? 0x200 : 0);

/** A byte with even parity in bit 8, and the inverse of that in bit 9. */
export function ancillaryWord(byte: number): number {
  const ones = [...byte.toString(2)].filter((digit) => digit === '1').length;
  return withInverse(byte | ((ones % 2) << 8));
}

const checksumOf = (words: readonly number[]): number =>
  withInverse(words.reduce((sum, word) => sum + word, 0) % 0x200);

export function ancillaryWords({ did, sdid, payload }: Ancillary): number[] {
  const words = [did, sdid, payload.length, ...payload].map(ancillaryWord);
  return [...ancillaryFlag, ...words, checksumOf(words)];
}

/** The whole packets among some words, but for those whose checksum is wrong. */
export function ancillaryPackets(words: readonly number[]): Ancillary[] {
  const packets: Ancillary[] = [];
  for (let at = 0; at + ancillaryHeadLength < words.length; at++) {
    if (ancillaryFlag.some((word, offset) => words[at + offset] !== word)) continue;
    const end = at + ancillaryHeadLength + (words[at + ancillaryHeadLength - 1]! & 0xff);
    const body = words.slice(at + ancillaryFlag.length, end);
    const [did = 0, sdid = 0, , ...payload] = body.map((word) => word & 0xff);
    if (words[end] === checksumOf(body)) packets.push({ did, sdid, payload });
    at = end;
  }
  return packets;
}
