import { bool, struct, uint, type Bool, type Struct, type UInt } from '@ip/hdl';
import type { FieldSignals, PacketRun, Place } from '@ip/video';

/** A stored video packet, and the control packet that goes before it. */
export type Picture = Struct<{
  width: UInt;
  height: UInt;
  interlace: UInt;
  isEmpty: Bool;
  last: Place;
}>;

/** All that the reader must know of a store. */
export type FrameRecord = Struct<{
  /** A pair's first field, and the number of the packets that came before it. */
  lead: Picture;
  leadPackets: UInt;
  isPair: Bool;
  /** A frame, a field that stands alone, or a pair's second field. */
  main: Picture;
  packets: PacketRun;
  /** How often a locked rate shows it. */
  shows: UInt;
}>;

type Fields<S> = S extends Struct<infer F> ? F : never;

export function pictureOf(field: FieldSignals, isEmpty: Bool, last: Place): Picture {
  const sizes = { width: uint(16), height: uint(16), interlace: uint(4) };
  return struct({ ...sizes, isEmpty: bool, last: last.type }).of({ ...field, isEmpty, last });
}

export function recordOf(fields: Fields<FrameRecord>): FrameRecord {
  const { lead, leadPackets, main, packets, shows } = fields;
  return struct({
    lead: lead.type,
    leadPackets: leadPackets.type,
    isPair: bool,
    main: main.type,
    packets: packets.type,
    shows: shows.type,
  }).of(fields);
}
