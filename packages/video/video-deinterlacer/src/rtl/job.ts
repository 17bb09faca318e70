import { range } from '@ip/common';
import { slotsOf } from '@ip/deinterlacing';
import { bool, mux, select, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Struct, Type, UInt } from '@ip/hdl';
import { packetRunType, storePlaceType, type PacketRun, type Place } from '@ip/video';
import type { DeinterlacerConfig } from '../derive.js';
import { rateBits } from '../registers.js';

/** A frame that can be made from what is in memory. */
export type Job = Struct<{
  /** That of the current field, or the first of a progressive frame. */
  slot: UInt;
  last: Place;
  width: UInt;
  height: UInt;
  isField: Bool;
  isF1: Bool;
  outputCode: UInt;
  /** The first since the run of fields broke. */
  isFresh: Bool;
  shows: UInt;
  /** The store that has its packets. */
  store: UInt;
  packets: PacketRun;
}>;

export function jobType(config: DeinterlacerConfig): Type<Job> {
  const plan = config.plans!.fields;
  return struct({
    slot: uintUpTo(slotsOf(plan) - 1),
    last: storePlaceType(plan),
    width: uintUpTo(config.width),
    height: uintUpTo(config.height),
    isField: bool,
    isF1: bool,
    outputCode: uint(4),
    isFresh: bool,
    shows: uint(config.lockedRate ? rateBits : 1),
    store: uintUpTo(plan.stores - 1),
    packets: packetRunType(plan),
  });
}

/** The slot so many places on in the ring, or back. */
export function slotAfter(config: DeinterlacerConfig, slot: UInt, places: number): UInt {
  const count = slotsOf(config.plans!.fields);
  return select(
    slot,
    range(count).map((each) => slot.type.of((each + count + places) % count)),
  );
}

/** A bit for each slot of the ring: a picture's own, and with a field, those of the `span` up to it. */
export function slotMask(
  config: DeinterlacerConfig,
  { slot, isField }: { slot: UInt; isField: Bool },
  span: number,
): UInt {
  const count = slotsOf(config.plans!.fields);
  const maskOf = (offsets: readonly number[]): UInt => {
    const masks = range(count).map((each) =>
      offsets.reduce((mask, offset) => mask | (1 << ((each + count + offset) % count)), 0),
    );
    return select(
      slot,
      masks.map((mask) => uint(count).of(mask)),
    );
  };
  const ofFrame = config.span > 1 ? [0, 1] : [0];
  return mux(isField, maskOf(range(span).map((age) => -age)), maskOf(ofFrame));
}
