import type { Packet } from '@ip/link';
import type { Bus, Lines, wordLines } from '../bus.js';

export type BusWord = Pick<Lines, (typeof wordLines)[number]>;

export const noWord: BusWord = { dat: 0, sop: 0, eop: 0, mod: 0, err: 0, prty: 0 };

/** The right parity bit for `dat`. */
export function parityOf({ parity }: Bus, dat: number): number {
  if (parity === 'none') return 0;
  let folded = dat;
  for (const shift of [16, 8, 4, 2, 1]) folded ^= folded >>> shift;
  return (folded & 1) ^ Number(parity === 'odd');
}

export function putWord(lines: Lines, { dat, sop, eop, mod, err, prty }: BusWord): void {
  lines.dat = dat;
  lines.sop = sop;
  lines.eop = eop;
  lines.mod = mod;
  lines.err = err;
  lines.prty = prty;
}

/** The words that wait to be sent for each channel. */
export class WordQueues {
  private readonly queues: { packets: Packet[]; next: number; offset: number }[];

  constructor(private readonly bus: Bus) {
    this.queues = bus.channels.map(() => ({ packets: [], next: 0, offset: 0 }));
  }

  get isEmpty(): boolean {
    return this.queues.every(({ packets }) => packets.length === 0);
  }

  add(packet: Packet): void {
    this.queues[packet.port]!.packets.push(packet);
  }

  has(channel: number): boolean {
    return (this.queues[channel]?.packets.length ?? 0) > 0;
  }

  take(channel: number): BusWord {
    const queue = this.queues[channel]!;
    const { data, error = false } = queue.packets[queue.next]!;
    const [start, end] = [queue.offset, queue.offset + this.bus.width / 8];
    let dat = 0;
    for (let index = start; index < end; index++) dat = dat * 256 + (data[index] ?? 0);

    const isLast = end >= data.length;
    queue.offset = isLast ? 0 : end;
    if (isLast && ++queue.next === queue.packets.length) [queue.packets, queue.next] = [[], 0];
    const [sop, eop, err] = [+(start === 0), +isLast, +(isLast && error)];
    return {
      dat,
      sop,
      eop,
      mod: isLast ? end - data.length : 0,
      err,
      prty: parityOf(this.bus, dat),
    };
  }
}

/** Puts each channel's words back together. */
export class PacketCollector {
  readonly packets: Packet[] = [];
  private readonly open: number[][];

  constructor(private readonly bus: Bus) {
    this.open = bus.channels.map(() => []);
  }

  add(port: number, { dat, eop, mod, err }: BusWord): void {
    const bytes = this.open[port]!;
    for (let lane = this.bus.width / 8 - 1; lane >= (eop === 1 ? mod : 0); lane--) {
      bytes.push((dat >>> (8 * lane)) & 255);
    }
    if (eop === 0) return;
    this.packets.push({ port, data: Uint8Array.from(bytes), ...(err === 1 && { error: true }) });
    bytes.length = 0;
  }
}
