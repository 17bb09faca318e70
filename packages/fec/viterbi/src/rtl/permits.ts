import { counter, delayLine } from '@ip/blocks';
import { bitsFor } from '@ip/common';
import { bool, pack, select, sint, type Bool, type Builder, type Value } from '@ip/hdl';

export interface PermitOptions {
  /** Places in the store that the permits are for. */
  readonly places: number;
  /** Permits come only on one clock in this many. */
  readonly period: number;
  readonly enable: Value<Bool>;
  /** High `useDelay` clocks after a permit, if it took a place. */
  readonly isUsed: Bool;
  readonly useDelay: number;
  /** A place has become free. */
  readonly isFreed: Bool;
}

/**
 * Flow control by credit: each clock that the result is high promises one place. Nothing between
 * a permit and its store then needs to stall, and the store can be filled to its last place.
 */
export function permits(m: Builder, options: PermitOptions): Bool {
  const { places, period, enable, isUsed, useDelay, isFreed } = options;
  const type = sint(bitsFor(BigInt(places), true));
  // One less than the free places, so that its sign says when there are none.
  const spare = m.reg('spare', type, { reset: places - 1 });
  const isDue = counter(m, 'phase', { modulus: period }).value.eq(0);
  const grants = m.name('grants', spare.msb.not().and(isDue).and(enable));
  const permit = m.delay('permit', grants, { reset: false });

  const promised = delayLine(m, 'promised', permit, { depth: useDelay, start: 'reset' });
  const isReturned = m.delay('returned', promised.and(isUsed.not()), { reset: false });
  const wasFreed = m.delay('freed', bool.of(isFreed), { reset: false });
  const changes = [0, 1, 1, 2, -1, 0, 0, 1].map((change) => sint(3).of(change));
  const change = m.name('change', select(pack([isReturned, wasFreed, grants]), changes));
  spare.next(spare.addWrap(change.extend(type)));
  return permit;
}
