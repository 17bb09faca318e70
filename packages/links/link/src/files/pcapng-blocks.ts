// The numbers of the pcapng format that its reader and its writer share.
export const blockTypes = {
  section: 0x0a0d0d0a,
  interface: 1,
  oldPacket: 2,
  simplePacket: 3,
  packet: 6,
} as const;

export const optionCodes = { end: 0, name: 2, flags: 2, resolution: 9, offset: 14 } as const;

export const byteOrderMagic = 0x1a2b3c4d;

/** The bit of a packet's flags for a CRC error, which stands for a link's error flag. */
export const errorFlag = 1 << 24;

export const padded = (length: number): number => 4 * Math.ceil(length / 4);
