// Which pictures are stored, and in which slots of the ring.
import { comparedWithLast, type Picture } from '@ip/deinterlacing';
import { allOf, bool, mux, reg, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import { keepsDroppedFields, type DeinterlacerConfig } from '../derive.js';
import { jobType, slotAfter } from './job.js';

/** Each is high for a clock, in this order, and at most one of the last three for a picture. */
export interface RunEvents {
  readonly arrives: Bool;
  readonly isStored: Bool;
  /** There was no free slot for it. */
  readonly isLost: Bool;
  readonly isGiven: Bool;
  readonly isDropped: Bool;
}

export interface Run {
  /** With `arrives`: the picture is to be stored. */
  readonly admits: Bool;
  /** After that: where. */
  readonly slot: UInt;
  /** After `isStored`: a frame can be made of it, and whether that is the first of the run. */
  readonly isJob: Bool;
  readonly isFresh: Bool;
}

export function followRun(
  m: Builder,
  config: DeinterlacerConfig,
  picture: Picture,
  events: RunEvents,
): Run {
  const { span, wantsF1, passthrough } = config;
  const { isField, isF1, fits } = picture;
  const slotType = jobType(config).zero.slot.type;
  // `base` is the slot after the last job that was given.
  const { head, base, depth, isFresh } = m.regs({
    head: reg(slotType, { reset: 0 }),
    base: reg(slotType, { reset: 0 }),
    depth: reg(uintUpTo(span), { reset: 0 }),
    isFresh: reg(bool, { reset: true }),
  });
  const { isSameSize, isSameType } = comparedWithLast(m, picture, events.isStored);
  const isWanted = wantsF1 === undefined ? bool.of(false) : isF1.eq(wantsF1);
  const takesOneType = span === 1 && wantsF1 !== undefined;
  const { isUnused, continues } = m.named({
    isUnused: isField.and(isWanted.not()).and(takesOneType),
    continues: allOf([isField, fits, depth.ne(0), isSameSize]),
  });
  // A run that began with the wanted type would never use its first field.
  const mayBegin = fits.and(mux(isField, isWanted.not().or(span === 1), passthrough));
  const admits = isUnused.not().and(mux(continues, isSameType.not().or(takesOneType), mayBegin));

  const isPair = isField.not().and(span > 1 && passthrough);
  const slot = m.name('slot', mux(isPair.and(head.bit(0)), slotAfter(config, head, 1), head));
  m.when(events.isStored, () => {
    head.next(mux(isPair, slotAfter(config, slot, 2), slotAfter(config, slot, 1)));
    m.when(isField.and(depth.ne(span)), () => depth.next(depth.addWrap(1)));
  });
  m.when(events.isGiven, () => {
    base.next(head);
    isFresh.next(false);
  });
  m.when(events.isDropped.and(isField.and(keepsDroppedFields(config)).not()), () => {
    head.next(base);
    m.when(isFresh.and(span > 1), () => depth.next(0));
  });
  m.when(allOf([events.arrives, isUnused.not(), continues.not()]).or(events.isLost), () => {
    head.next(base);
    depth.next(0);
    isFresh.next(true);
  });
  const isJob = isField.not().or(depth.eq(span).and(isWanted.or(wantsF1 === undefined)));
  return { admits, slot, isJob, isFresh };
}
