// What the models of cores with frame stores share.
import { packetOf, symbolsOf } from '../events.js';
import { isAncillary, type NonVideoPacket } from '../model/queue.js';
import type { StoreOptions } from './plan.js';

/** The pattern of drops and repeats that turns one frame rate into another. */
export class LockedRate {
  private carried: number | undefined;

  /** Makes the next frame the first of the pattern, which is never dropped. */
  restart(): void {
    this.carried = undefined;
  }

  /** How often the next frame is shown. */
  shows(inputRate: number, outputRate: number): number {
    const total = (this.carried ?? inputRate - 1) + outputRate;
    this.carried = total % inputRate;
    return Math.floor(total / inputRate);
  }
}

/** The packets that wait in a store for their frame: the newest, each cut to the longest length. */
export class PacketRing {
  private packets: NonVideoPacket[] = [];

  constructor(
    private readonly plan: Pick<StoreOptions, 'format' | 'packetsPerFrame' | 'maxPacketLength'>,
  ) {}

  add(packet: NonVideoPacket): void {
    const { format, packetsPerFrame, maxPacketLength } = this.plan;
    const { type, symbols } = symbolsOf(packet, format.parallel);
    const cut = { kind: 'other', type, symbols: symbols.slice(0, maxPacketLength - 1) } as const;
    this.packets.push(packetOf(type, symbolsOf(cut, format.parallel).symbols, format.parallel));
    if (this.packets.length > packetsPerFrame) this.packets.shift();
  }

  /** Empties it, oldest first. */
  take(): NonVideoPacket[] {
    return this.packets.splice(0);
  }
}

/** A store's packets with the frame's control packet, which goes before any ancillary one. */
export function withControl(
  packets: readonly NonVideoPacket[],
  control: NonVideoPacket,
): NonVideoPacket[] {
  const ancillary = packets.findIndex(isAncillary);
  return packets.toSpliced(ancillary < 0 ? packets.length : ancillary, 0, control);
}
