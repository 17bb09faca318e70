// Between packets and bursts.
import type { Packet } from '@ip/link';
import type { Burst } from './encoder.js';

/** A packet in bursts of at most `limit` bytes, which is a multiple of 16. */
export function burstsOf({ port, data, error = false }: Packet, limit = Infinity): Burst[] {
  const bursts: Burst[] = [];
  for (let start = 0; start < data.length; start += limit) {
    const eop = start + limit >= data.length;
    const piece = data.subarray(start, start + limit);
    bursts.push({ port, sop: start === 0, eop, err: eop && error, data: piece });
  }
  return bursts;
}

function packetOf(bursts: readonly Burst[], isCut: boolean): Packet {
  const data = new Uint8Array(bursts.reduce((total, burst) => total + burst.data.length, 0));
  let filled = 0;
  for (const burst of bursts) {
    data.set(burst.data, filled);
    filled += burst.data.length;
  }
  const error = isCut || bursts.some(({ err }) => err);
  return { port: bursts[0]!.port, data, ...(error && { error }) };
}

/**
 * Joins each port's bursts. Those outside a packet are dropped. A second start ends the open
 * packet with an error, and its own packet is dropped.
 */
export class BurstJoiner {
  private readonly open = new Map<number, Burst[]>();
  private readonly skipped = new Set<number>();

  /** The packet that the burst ends, if any. */
  push(burst: Burst): Packet | undefined {
    const { port, sop, eop } = burst;
    if (this.skipped.has(port)) {
      if (eop) this.skipped.delete(port);
      return undefined;
    }
    const earlier = this.open.get(port);
    this.open.delete(port);
    if (earlier === undefined && !sop) return undefined;
    if (earlier !== undefined && sop) {
      if (!eop) this.skipped.add(port);
      return packetOf(earlier, true);
    }

    const bursts = earlier ?? [];
    bursts.push(burst);
    if (eop) return packetOf(bursts, false);
    this.open.set(port, bursts);
    return undefined;
  }
}

export interface TestPacket {
  readonly port: number;
  /** In bytes, with the header: 2 to 65,535. */
  readonly size: number;
  readonly number: number;
  readonly error?: boolean;
}

/** The bytes of a packet that the emitted testbenches can check by themselves. */
export function testPacketBytes({ port, size, number, error = false }: TestPacket): Uint8Array {
  const errorBit = error ? 0x80 : 0;
  const header = size < 32 ? [errorBit | (size << 1)] : [errorBit | 1, size >> 8, size];
  return Uint8Array.from(
    { length: size },
    (_, at) => header[at] ?? (number + at - header.length) ^ port,
  );
}
