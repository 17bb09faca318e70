// Finds the frames on the status channel, checks them, and keeps sync.
import { allOf, anyOf, bool, concat, enumOf, mux, reg, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import {
  statusWords,
  walkCalendar,
  type Calendar,
  type CalendarPlace,
} from '../shared/calendar.js';
import { dip2Step } from '../shared/dip.js';

export interface FramerControl {
  readonly calendar: Calendar;
  readonly isHitless: Bool;
  readonly rsfrm: Bool;
  /** Frames in a row that gain and lose sync. 0 acts as 1. */
  readonly goodThreshold: UInt;
  readonly badThreshold: UInt;
}

/** The word of this clock, and what it is. */
export interface Framed extends CalendarPlace {
  readonly word: UInt;
  readonly isFraming: Bool;
  readonly isSlot: Bool;
  readonly isParity: Bool;
  /** These three are high only with `isParity`. */
  readonly hasBadParity: Bool;
  readonly isMalformed: Bool;
  readonly isClean: Bool;
  /** These three are registers. */
  readonly isInSync: Bool;
  readonly isDisabled: Bool;
  readonly isSecond: Bool;
}

const places = enumOf('hunting', 'framing', 'select', 'slots', 'parity');

/** Whether the frame that ends on this clock leaves the channel in sync. */
function keepSync(
  m: Builder,
  { goodThreshold, badThreshold }: FramerControl,
  frame: { ends: Bool; isClean: Bool; isDropped: Bool },
): { isInSync: Bool; willBeInSync: Bool } {
  const { isInSync, streak } = m.regs({
    isInSync: reg(bool, { reset: false }),
    streak: reg(uint(4), { reset: 1 }),
  });
  const speaksAgainst = frame.isClean.xor(isInSync);
  const flips = speaksAgainst.and(streak.ge(mux(isInSync, badThreshold, goodThreshold)));
  const willBeInSync = m.name('will_be_in_sync', isInSync.xor(flips));
  m.when(frame.ends, () => {
    isInSync.next(willBeInSync);
    streak.next(mux(speaksAgainst.and(flips.not()), streak.addWrap(1), 1));
  });
  m.when(frame.isDropped, () => {
    isInSync.next(false);
    streak.next(1);
  });
  return { isInSync, willBeInSync };
}

export function frameStatus(m: Builder, sample: UInt, control: FramerControl): Framed {
  const { calendar, isHitless, rsfrm } = control;
  const ahead = m.delay('ahead', sample, { reset: statusWords.framing });
  const word = m.delay('word', ahead, { reset: statusWords.framing });
  const isOnes = m.name('is_ones', word.all());

  // A legal run of framing words is at most two long, and four mean that the far end is not ready.
  const run = m.reg('framing_run', uint(3), { reset: 0 });
  run.next(concat(run.truncate(2), isOnes));
  const isContinuous = m.name('is_continuous', run.all().and(isOnes));

  const state = m.reg('state', places, { reset: 'hunting' });
  const place = m.name('place', mux(isContinuous, 'hunting', state));
  const { isSelect, isSlot, isParity } = m.named({
    isSelect: place.eq('select'),
    isSlot: place.eq('slots'),
    isParity: place.eq('parity'),
  });

  const { isSecond, sum, wasMalformed, isDisabled } = m.regs({
    isSecond: reg(bool, { reset: false }),
    sum: reg(uint(2), { reset: 0 }),
    wasMalformed: reg(bool, { reset: false }),
    isDisabled: reg(bool, { reset: true }),
  });
  const selects = isSelect.and(word.parity());
  const select = m.name('select', isHitless.and(mux(selects, word.msb, isSecond)));
  isSecond.next(select);
  const slot = walkCalendar(m, calendar, { step: isSlot, restart: isSlot.not(), select });

  const nextSum = dip2Step(sum, word);
  const { hasBadParity, isMalformed, isClean } = m.named({
    hasBadParity: isParity.and(nextSum.all().not()),
    isMalformed: isParity.and(wasMalformed),
    isClean: allOf([isParity, nextSum.all(), wasMalformed.not()]),
  });
  const isDropped = isContinuous.or(isParity.and(rsfrm));
  const { isInSync, willBeInSync } = keepSync(m, control, { ends: isParity, isClean, isDropped });

  const givesUp = isParity.and(rsfrm.or(isClean.or(willBeInSync).not()));
  const hunts = m.name('hunts', place.eq('hunting').or(givesUp));
  const finds = allOf([hunts, isOnes, ahead.all().not(), rsfrm.not()]);
  const isFraming = m.name('is_framing', place.eq('framing').or(finds));
  m.when(isSelect, () => state.next('slots'));
  m.when(isSlot.and(slot.isLast), () => state.next('parity'));
  m.when(isParity, () => state.next('framing'));
  m.when(hunts, () => state.next('hunting'));
  m.when(isFraming, () => state.next(mux(isHitless, places.of('select'), 'slots')));
  isDisabled.next(hunts.and(finds.not()));

  const isWrong = anyOf([isSelect.and(selects.not()), isSlot.and(isOnes)]);
  sum.next(mux(isFraming, 0, nextSum));
  wasMalformed.next(mux(isFraming, isOnes.not(), wasMalformed.or(isWrong)));

  const verdict = { hasBadParity, isMalformed, isClean, isInSync, isDisabled, isSecond };
  return { ...slot, ...verdict, word, isFraming, isSlot, isParity };
}
