import type { MapSignals } from '@ip/avalon';
import { allOf, anyOf, bool, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { lockedShows } from '@ip/video';
import type { lockedWriterMap } from '../registers.js';

export type RateRegisters = MapSignals<(typeof lockedWriterMap)['registers']>;

export interface Rate {
  readonly isLocked: Bool;
  /** `shows` is that of the latest frame. */
  readonly isReady: Bool;
  readonly shows: UInt;
}

export const freeRate = (): Rate => ({
  isLocked: bool.of(false),
  isReady: bool.of(true),
  shows: uint(0).zero,
});

/** The registers act whenever `isSteady` is low, so that a lock can be lifted with no input. */
export function lockedRate(
  m: Builder,
  { conversion, inputRate, outputRate }: RateRegisters,
  { isSteady, rates }: { isSteady: Bool; rates: Bool },
): Rate {
  const follower = m.in(m.domain.withEnable(isSteady.not()));
  const isAsked = allOf([conversion.locked, inputRate.value.ne(0), outputRate.value.ne(0)]);
  const isLocked = follower.delay('is_locked', isAsked, { reset: false });
  const isChanged = m.reg('is_changed', bool, { reset: false });
  const writes = anyOf([conversion, inputRate, outputRate].map(({ isWritten }) => isWritten));
  isChanged.next(writes.or(isChanged.and(isSteady)));

  const { isReady, shows } = lockedShows(m, 'divider', {
    inputRate: follower.delay('input_rate', inputRate.value),
    outputRate: follower.delay('output_rate', outputRate.value),
    restart: isChanged.and(isSteady.not()),
    start: rates.and(isLocked),
  });
  const wasLocked = m.in(m.domain.withEnable(rates)).delay('was_locked', isLocked);
  return { isLocked, isReady, shows: mux(wasLocked, shows, 1) };
}
