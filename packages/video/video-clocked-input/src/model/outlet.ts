import { beatCount, firstBeats, packetOf, symbolsOf, videoPacket } from '@ip/video';
import type { Packet, StreamFormat } from '@ip/video';

function payloadBeats(format: StreamFormat, packet: Packet): number {
  if (packet.kind === 'video') return beatCount(format, packet.planes);
  return symbolsOf(packet, format.parallel).symbols.length / format.parallel;
}

function cut(format: StreamFormat, packet: Packet, beats: number): Packet {
  if (packet.kind === 'video') return videoPacket(firstBeats(format, packet.planes, beats));
  const { type, symbols } = symbolsOf(packet, format.parallel);
  return packetOf(type, symbols.slice(0, beats * format.parallel), format.parallel);
}

/**
 * The FIFO, and the register before it in which an open packet's newest beat waits. They fill only
 * while the stream is not taken. A beat that finds both full ends its packet, and all is dropped
 * from there to the next control packet.
 */
export class Outlet {
  hasOverflowed = false;
  isReady = true;
  private stored = 0;
  private isOpen = false;
  private isDropping = false;
  /** The beats of the packet under way, with its header: all so far, and those that had room. */
  private offered = 0;
  private kept = 0;
  private readonly packets: Packet[] = [];

  constructor(
    private readonly format: StreamFormat,
    private readonly depth: number,
  ) {}

  /** The beats in the FIFO. */
  get level(): number {
    return this.isReady ? 0 : Math.min(this.stored - Number(this.isOpen), this.depth);
  }

  setReady(isReady: boolean): void {
    if (this.isReady) this.stored = Number(this.isOpen);
    this.isReady = isReady;
  }

  /** The packet under way now has so many beats after its header. */
  grow(beats: number): void {
    const fresh = 1 + beats - this.offered;
    this.offered += fresh;
    if (fresh === 0 || this.isDropping) return;
    const taken = this.isReady ? fresh : Math.min(fresh, this.depth + 1 - this.stored);
    this.kept += taken;
    this.stored += taken;
    this.isDropping = taken < fresh;
    this.isOpen = !this.isDropping;
    this.hasOverflowed ||= this.isDropping;
  }

  /** Ends the packet under way, of which this is the whole. */
  send(packet: Packet): void {
    const { format } = this;
    if (packet.kind === 'control') this.isDropping = false;
    this.grow(payloadBeats(format, packet));
    if (this.kept === this.offered) this.packets.push(packet);
    else if (this.kept > 0) this.packets.push(cut(format, packet, this.kept - 1));
    [this.offered, this.kept, this.isOpen] = [0, 0, false];
  }

  /** The packets that have left since the last call. */
  take(): Packet[] {
    return this.isReady ? this.packets.splice(0) : [];
  }
}
