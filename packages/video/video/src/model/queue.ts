import { fieldOf, packetOf, packetTypes, symbolsOf } from '../events.js';
import type { ControlPacket, OtherPacket, Packet, VideoPacket } from '../events.js';
import { interlaceCodes, isInterlaced } from '../format.js';
import type { Field, Planes, StreamFormat } from '../format.js';

export type NonVideoPacket = ControlPacket | OtherPacket;

export function isControl(packet: NonVideoPacket): boolean {
  return packet.kind === 'control' || packet.type === packetTypes.control;
}

export function isAncillary(packet: NonVideoPacket): boolean {
  return packet.kind === 'other' && packet.type === packetTypes.ancillary;
}

/** The same packet on a stream of another format: symbols lose high bits, and fill other beats. */
export function repackPacket(
  packet: NonVideoPacket,
  from: StreamFormat,
  to: StreamFormat,
): NonVideoPacket {
  const { type, symbols } = symbolsOf(packet, from.parallel);
  const resized = symbols.map((symbol) => symbol % 2 ** to.bits);
  const filled = symbolsOf({ kind: 'other', type, symbols: resized }, to.parallel);
  return packetOf(type, filled.symbols, to.parallel);
}

/** The packets that wait at one input of a model, and what its control packets have said. */
export class PacketQueue {
  /** That of the next video packet. Set it to the size that applies before any control packet. */
  field: Field = { width: 0, height: 0, interlace: interlaceCodes.progressive };
  readonly packets: Packet[] = [];
  framesTaken = 0;

  constructor(readonly format: StreamFormat) {}

  /** Takes the packets before the next video packet. */
  takeOthers(): NonVideoPacket[] {
    return [...this.eachOther()];
  }

  /** The same, with `field` as it stands after each. */
  *eachOther(): Generator<NonVideoPacket> {
    const video = this.packets.findIndex(({ kind }) => kind === 'video');
    const others = this.packets.splice(0, video < 0 ? Infinity : video) as NonVideoPacket[];
    for (const packet of others) {
      this.field = fieldOf(packet, this.format.parallel) ?? this.field;
      yield packet;
    }
  }

  get hasVideo(): boolean {
    return this.packets[0]?.kind === 'video';
  }

  /** Takes the video packet that is next. Unless a control packet follows, the field type toggles. */
  takeVideo(): { planes: Planes; field: Field } {
    const { planes } = this.packets.shift() as VideoPacket;
    const { field } = this;
    this.framesTaken++;
    if (isInterlaced(field.interlace))
      this.field = { ...field, interlace: field.interlace ^ 0b100 };
    return { planes, field };
  }
}
