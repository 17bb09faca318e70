import { streamOf, type Stream } from '@ip/blocks';
import { bool, concat, mux, reg, struct, uint } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { statusWords, walkCalendar, type Calendar } from '../shared/calendar.js';
import { dip2Step } from '../shared/dip.js';

export type StatusWord = Struct<{ value: UInt; isDisabled: Bool }>;

const statusWord = struct({ value: uint(2), isDisabled: bool });

export interface FrameControl {
  readonly calendar: Calendar;
  readonly statusOf: (port: UInt) => UInt;
  /** Stops after the frame. */
  readonly rsfrm: Bool;
  /** Stops at once. */
  readonly halts: Bool;
  readonly isHitless: Bool;
  readonly wantsSecond: Bool;
  readonly invertsParity: Bool;
}

export interface Frames {
  /** There is always a word. */
  readonly words: Stream<StatusWord>;
  readonly isDisabled: Bool;
  readonly isAtParity: Bool;
  readonly isSecond: Bool;
}

export function statusFrames(m: Builder, control: FrameControl): Frames {
  const phase = m.fsm('phase', ['disabled', 'framing', 'select', 'slots', 'parity']);
  const { sum, hasSelect, isSecond, inverts, rested } = m.regs({
    sum: reg(uint(2), { reset: 0 }),
    hasSelect: reg(bool, { reset: false }),
    isSecond: reg(bool, { reset: false }),
    inverts: reg(bool, { reset: false }),
    // Four framing words in a row make a transmitter start afresh, and fewer would only confuse it.
    rested: reg(uint(2), { reset: 0 }),
  });
  const { isDisabled, inSlots, isAtParity } = m.named({
    isDisabled: phase.eq('disabled'),
    inSlots: phase.eq('slots'),
    isAtParity: phase.eq('parity'),
  });
  const value = m.wire('value', uint(2));
  const words = streamOf(m, 'words', {
    valid: bool.of(true),
    payload: statusWord.of({ value, isDisabled }),
  });
  const place = walkCalendar(m, control.calendar, {
    step: words.fire,
    restart: inSlots.not(),
    select: isSecond,
  });

  const framing = uint(2).of(statusWords.framing);
  const isInverted = inverts.or(control.invertsParity);
  inverts.next(isAtParity.and(isInverted).and(words.fire.not()));
  const parity = dip2Step(sum, framing).xor(concat(isInverted, isInverted));
  const other = mux(
    phase.eq('select'),
    concat(isSecond, isSecond.not()),
    mux(isAtParity, parity, framing),
  );
  value.set(mux(inSlots, control.statusOf(place.port), other));

  const startFrame = (): void => {
    phase.next('framing');
    hasSelect.next(control.isHitless);
    isSecond.next(control.isHitless.and(control.wantsSecond));
  };
  m.when(words.fire, () => {
    sum.next(mux(phase.eq('framing'), 0, dip2Step(sum, value)));
    m.switch(phase, {
      disabled() {
        m.when(rested.all().not(), () => rested.next(rested.addWrap(1))).elseWhen(
          control.rsfrm.or(control.halts).not(),
          startFrame,
        );
      },
      framing: () =>
        void m.when(hasSelect, () => phase.next('select')).otherwise(() => phase.next('slots')),
      select: () => phase.next('slots'),
      slots: () => void m.when(place.isLast, () => phase.next('parity')),
      parity: () => void m.when(control.rsfrm, () => phase.next('disabled')).otherwise(startFrame),
    });
  });
  m.when(control.halts, () => phase.next('disabled'));
  m.when(isDisabled.not(), () => rested.next(0));
  return { words, isDisabled, isAtParity, isSecond };
}
