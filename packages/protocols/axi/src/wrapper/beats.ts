// Between a core's pins and an AXI beat. The wrapper goes one way, and its bench the other.
import { range } from '@ip/common';
import { bool, mux, pack, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { axiBeat, type AxiBeat } from '../stream/ports.js';
import { fieldOf, packFields } from './layout.js';
import type { Piece } from './lines.js';
import type { StreamPlan } from './stream-plan.js';

/** Whether the beat is the first since reset or since an end, on its channel if packets mix. */
function followsEnd(m: Builder, plan: StreamPlan, fire: Bool, last: Bool, channel: UInt): Bool {
  if (plan.properties.packetChannel !== 'interleaved') {
    const isFirst = m.reg('is_first', bool, { reset: true });
    m.when(fire, () => isFirst.next(last));
    return isFirst;
  }
  const open = m.reg('open_packets', uint(Number(plan.properties.maxChannel) + 1), { reset: 0 });
  const own = m.name('own_channel', open.type.of(1).shiftLeft(channel));
  m.when(fire, () => open.next(mux(last, open.and(own.not()), open.or(own))));
  return open.and(own).eq(0);
}

function keepOf({ data }: StreamPlan, last: Bool, empty: UInt): UInt {
  const bytes = data.flatMap(({ width }, index) => {
    const after = data.length - 1 - index;
    const isKept = index === 0 ? bool.of(true) : last.not().or(empty.le(after));
    return range(width / 8).map(() => isKept);
  });
  return pack(bytes);
}

function emptyOf({ data }: StreamPlan, keep: UInt, width: number): UInt {
  const type = uint(width);
  // From the last symbol back, the lowest that is missing has the last word.
  return range(Math.min(data.length - 1, Number(type.max))).reduce((fewer: UInt, after) => {
    const isKept = keep.bit(data[data.length - 1 - after]!.low / 8);
    return mux(isKept, fewer, type.of(after + 1));
  }, type.zero);
}

/** The AXI beat for the pieces that `read` gives. It moves when `fire` is high. */
export function toAxi(
  m: Builder,
  plan: StreamPlan,
  fire: Bool,
  read: (piece: Piece) => UInt,
): AxiBeat {
  const none = uint(0).zero;
  const last = plan.eop === undefined ? bool.of(true) : read(plan.eop).any();
  const id = plan.channel === undefined ? none : read(plan.channel);

  let user = packFields(plan.user, read);
  if (plan.sop !== undefined) {
    const isFlipped = read(plan.sop)
      .any()
      .xor(followsEnd(m, plan, fire, last, id));
    if (plan.flipBit !== undefined) user = pack([user, isFlipped]);
    else m.assert(fire.and(isFlipped).not(), `${plan.bundle}: a broken packet needs looseFraming`);
  }
  const keep = plan.empty === undefined ? none : keepOf(plan, last, read(plan.empty));
  const data = packFields(plan.data, read);
  return axiBeat(plan.options).of({ data, keep, id, dest: 0, user, last });
}

/** The pieces of an AXI beat that moves when `fire` is high, but for the handshake. */
export function fromAxi(m: Builder, plan: StreamPlan, fire: Bool, beat: AxiBeat): Map<Piece, UInt> {
  const { sop, eop, channel, empty, flipBit } = plan;
  const values = new Map([
    ...plan.data.map((field) => [field.piece, fieldOf(beat.data, field)] as const),
    ...plan.user.map((field) => [field.piece, fieldOf(beat.user, field)] as const),
  ]);
  if (eop !== undefined) values.set(eop, beat.last.bits);
  if (channel !== undefined) values.set(channel, beat.id);
  if (empty !== undefined) values.set(empty, emptyOf(plan, beat.keep, empty.width));
  if (sop !== undefined) {
    const isFlipped = flipBit !== undefined && beat.user.bit(flipBit);
    values.set(sop, followsEnd(m, plan, fire, beat.last, beat.id).xor(isFlipped).bits);
  }
  return values;
}
