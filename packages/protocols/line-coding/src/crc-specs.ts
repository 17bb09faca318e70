import { Refusal } from '@ip/common';

export interface CrcSpec {
  readonly width: number;
  /** Without its top term, and not reflected. */
  readonly polynomial: number | bigint;
  readonly start: number | bigint;
  /** Each byte goes in lowest bit first, and the result is reversed. */
  readonly reflect: boolean;
  readonly xorOut: number | bigint;
}

const plain = { reflect: false, xorOut: 0 };

/** That of RapidIO's control symbols. */
export const crc5: CrcSpec = { width: 5, polynomial: 0x15, start: 0x1f, ...plain };
export const crc8: CrcSpec = { width: 8, polynomial: 0x07, start: 0xff, ...plain };
export const crc16: CrcSpec = { width: 16, polynomial: 0x1021, start: 0xffff, ...plain };
/** That of Ethernet and zlib. */
export const crc32: CrcSpec = {
  width: 32,
  polynomial: 0x04c11db7,
  start: 0xffffffff,
  reflect: true,
  xorOut: 0xffffffff,
};

const maxCrcWidth = 1024;

export function checkCrcSpec(spec: CrcSpec): void {
  const { width } = spec;
  if (!Number.isInteger(width) || width < 1 || width > maxCrcWidth) {
    throw new Refusal(`a CRC has 1 to ${maxCrcWidth} bits, not ${width}`);
  }
  for (const field of ['polynomial', 'start', 'xorOut'] as const) {
    if (BigInt(spec[field]) >> BigInt(width) === 0n) continue;
    throw new Refusal(`the ${field} 0x${spec[field].toString(16)} does not fit ${width} bits`);
  }
}
