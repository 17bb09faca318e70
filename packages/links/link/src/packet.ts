/** What a capture file says of a packet. No link carries it; the bench hands it round. */
export interface CaptureInfo {
  /** Since 1970. */
  readonly nanoseconds: bigint;
  readonly linkType: number;
  /** Bytes of the packet that the capture left out. */
  readonly cutBytes: number;
}

export interface Packet {
  readonly port: number;
  readonly data: Uint8Array;
  /** By default 0, the lowest. */
  readonly priority?: number;
  /** Going in, the writer aborts it; coming out, it has the error flag. */
  readonly error?: boolean;
  /** On a two-way link, it goes from the far end to the core. */
  readonly reverse?: boolean;
  readonly capture?: CaptureInfo;
}

/** What puts a packet in a flow. A link keeps order within a flow, and not between flows. */
export type Flow = Pick<Packet, 'port' | 'priority' | 'reverse'>;

export const maxPriorities = 256;

export function flowKey({ port, priority = 0, reverse = false }: Flow): number {
  return 2 * (port * maxPriorities + priority) + Number(reverse);
}

/** As in `port 3 priority 1 reverse`. */
export function flowName({ port, priority = 0, reverse = false }: Flow): string {
  return `port ${port}${priority > 0 ? ` priority ${priority}` : ''}${reverse ? ' reverse' : ''}`;
}

const digits = new TextEncoder().encode('0123456789abcdef');
const decoder = new TextDecoder();

export function hexOf(bytes: Uint8Array): string {
  const text = new Uint8Array(2 * bytes.length);
  for (let index = 0; index < bytes.length; index++) {
    text[2 * index] = digits[bytes[index]! >> 4]!;
    text[2 * index + 1] = digits[bytes[index]! & 15]!;
  }
  return decoder.decode(text);
}

/** The text must be pairs of hexadecimal digits, in either case. */
export function bytesOfHex(hex: string): Uint8Array {
  const digitAt = (index: number): number => {
    const code = hex.charCodeAt(index);
    return (code & 15) + 9 * (code >> 6);
  };
  const bytes = new Uint8Array(hex.length >> 1);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = 16 * digitAt(2 * index) + digitAt(2 * index + 1);
  }
  return bytes;
}

/** All that a link carries of a packet, in one line. */
export function packetLine(packet: Packet): string {
  return `${flowName(packet)}${packet.error === true ? ' error' : ''}: ${hexOf(packet.data)}`;
}
