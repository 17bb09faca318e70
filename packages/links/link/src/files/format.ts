import type { Packet } from '../packet.js';

/** The most that Wireshark takes for most link types. */
export const maxPacketBytes = 262_144;

/** For packets that come from no capture. */
export const ethernet = 1;

/** A packet of a file, with its place there, as in `packet 7` or `line 12`. */
export interface Found {
  readonly packet: Packet;
  readonly place: string;
}

/** What the head of a file says, for an output that should be like it. */
export interface FileHead {
  readonly linkType?: number;
  readonly hasMicroseconds?: boolean;
}

/** Turns packets into the bytes of a file, piece by piece. */
export interface PacketWriter {
  write(packet: Packet): Uint8Array[];
  end(): Uint8Array[];
}

/** Tells the user of something that was assumed or left out, once for each message. */
export type Note = (message: string) => void;

export function linkTypeOf({ capture }: Packet, note: Note): number {
  if (capture !== undefined) return capture.linkType;
  note('the input gives no link type or times, so the capture says Ethernet and 0');
  return ethernet;
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Numbers of 32 bits, low byte first. */
export function words(...values: number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  const view = viewOf(bytes);
  values.forEach((value, index) => view.setUint32(4 * index, value, true));
  return bytes;
}
