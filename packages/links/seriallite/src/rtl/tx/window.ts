// The transmitter's half of retry. Its numbers outlast a retraining.
import { atLeast } from '@ip/atlantic';
import { counter } from '@ip/blocks';
import { anyOf, bool, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { onlyWhile, sequenceNumber, type Event } from '../parts.js';

export interface WindowInputs {
  readonly isUp: Bool;
  readonly isPaused: Bool;
  readonly ack: Event<UInt>;
  readonly isNack: Bool;
}

interface Reader {
  /** The packet that is being read, or is next. */
  readonly cursor: UInt;
  readonly isShowing: Bool;
  readonly finishes: Bool;
}

export interface Window {
  readonly oldest: UInt;
  /** Buffers before this one may be written again. */
  readonly freed: UInt;
  /** The reader is to start again from the oldest. */
  readonly rewinds: Bool;
  readonly givesUp: Bool;
}

const timeOutsAllowed = 3;

export function resendWindow(m: Builder, c: Config, link: WindowInputs, reader: Reader): Window {
  const { ack, isUp } = link;
  const { cursor } = reader;
  const { oldest, freed, unsent } = m.regs({
    oldest: reg(sequenceNumber, { reset: 0 }),
    freed: reg(sequenceNumber, { reset: 0 }),
    unsent: reg(sequenceNumber, { reset: 0 }),
  });
  const up = onlyWhile(m, isUp);
  const { mustResend, isResending, timeOuts } = up.regs({
    mustResend: reg(bool, { reset: false }),
    isResending: reg(bool, { reset: false }),
    timeOuts: reg(uint(2), { reset: 0 }),
  });
  m.when(reader.finishes.and(cursor.eq(unsent)), () => unsent.next(unsent.addWrap(1)));
  // A packet may be acknowledged while it is being resent, and keeps its buffer until then.
  m.when(freed.ne(oldest).and(freed.ne(cursor)), () => freed.next(freed.addWrap(1)));

  const outstanding = m.name('outstanding', unsent.subWrap(oldest));
  const isForOldest = ack.value.eq(oldest);
  const isHeard = ack.valid.and(isUp);
  const { frees, isOutOfOrder } = m.named({
    frees: isHeard.and(isForOldest).and(outstanding.any()),
    isOutOfOrder: isHeard.and(isForOldest.not()).and(ack.value.subWrap(oldest).lt(outstanding)),
  });

  // A pause may hold back the packet's last rows, so it stops the timer.
  const isPast = atLeast(cursor.subWrap(oldest).subWrap(1), 8).not();
  const isAwaited = m.name('is_awaited', outstanding.any().and(isPast).and(mustResend.not()));
  const ticks = isAwaited.and(link.isPaused.not());
  const clear = frees.or(isAwaited.not());
  const timer = counter(up, 'timer', { modulus: c.timeOut, enable: ticks, clear });
  const timesOut = m.name('times_out', ticks.and(timer.isLast).and(frees.not()));

  const rewinds = m.name('rewinds', isUp.not().or(mustResend.and(reader.isShowing.not())));
  m.when(rewinds, () => mustResend.next(false));
  m.when(anyOf([link.isNack, timesOut, isOutOfOrder.and(isResending.not())]), () => {
    mustResend.next(true);
    isResending.next(true);
  });
  m.when(timesOut, () => timeOuts.next(timeOuts.addWrap(1)));
  m.when(frees, () => {
    oldest.next(oldest.addWrap(1));
    isResending.next(false);
    timeOuts.next(0);
  });
  return { oldest, freed, rewinds, givesUp: isUp.and(timeOuts.eq(timeOutsAllowed)) };
}
