import { clog2 } from '@ip/common';
import { mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../../config.js';

/** The words of the status channel. */
export const statusWords = { starving: 0, hungry: 1, satisfied: 2, framing: 3 } as const;

/** One calendar, or two of which `select` picks one. */
export interface Calendar {
  /** Its length less one. */
  lastSlot(select: Bool): UInt;
  /** Its multiplier less one. */
  lastRound(select: Bool): UInt;
  /** The 8-bit port of a slot, a clock later. Call it once. */
  lookUp(select: Bool, slot: UInt): UInt;
}

/** `length - 1`, where a length of 0 or past `most` means `most`. */
export function lastIndex(length: UInt, most: number): UInt {
  const last = length.subWrap(1);
  const width = clog2(most);
  if (most === 2 ** length.width) return last;
  return mux(last.ge(most), uint(width).of(most - 1), last.truncate(width));
}

/** Slot i is port i. The length and the multiplier have 8 bits, and 0 means 256. */
export function plainCalendar(
  m: Builder,
  { numPorts }: Config,
  { length, multiplier }: { length: UInt; multiplier: UInt },
): Calendar {
  const rounds =
    multiplier.constant === undefined ? 256 : Number(multiplier.subWrap(1).constant) + 1;
  const settled = (name: string, value: UInt): UInt =>
    value.constant === undefined ? m.delay(name, value) : value;
  const lastSlot = settled('last_slot', lastIndex(length, numPorts));
  const lastRound = settled('last_round', lastIndex(multiplier, rounds));
  return {
    lastSlot: () => lastSlot,
    lastRound: () => lastRound,
    lookUp: (_, slot) => m.delay('port', slot).extend(8),
  };
}

export interface CalendarPlace {
  readonly port: UInt;
  /** The slot is the calendar's last. */
  readonly endsRound: Bool;
  readonly isLastRound: Bool;
  /** The slot is the frame's last. */
  readonly isLast: Bool;
}

export interface CalendarMoves {
  /** The next clock has the next slot; after the frame's last, the first. */
  readonly step: Bool;
  /** The next clock has the first slot. It wins over `step`. */
  readonly restart: Bool;
  /** It must be right from the clock before a frame's first slot to its last. */
  readonly select: Bool;
}

/** Walks the slots of a status frame. */
export function walkCalendar(
  m: Builder,
  calendar: Calendar,
  { step, restart, select }: CalendarMoves,
): CalendarPlace {
  const [lastSlot, lastRound] = [calendar.lastSlot(select), calendar.lastRound(select)];
  const slot = m.reg('slot', lastSlot.type, { reset: 0 });
  const round = m.reg('round', lastRound.type, { reset: 0 });
  const { endsRound, isLastRound } = m.named({
    endsRound: slot.eq(lastSlot),
    isLastRound: round.eq(lastRound),
  });
  const following = (count: UInt): UInt => (count.width === 0 ? count : count.addWrap(1));

  const wraps = step.and(endsRound);
  const nextSlot = m.name('next_slot', mux(restart.or(wraps), 0, mux(step, following(slot), slot)));
  slot.next(nextSlot);
  m.when(wraps, () => round.next(mux(isLastRound, 0, following(round))));
  m.when(restart, () => round.next(0));

  const port = calendar.lookUp(select, nextSlot);
  return { port, endsRound, isLastRound, isLast: endsRound.and(isLastRound) };
}
