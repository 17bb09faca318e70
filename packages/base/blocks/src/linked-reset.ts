import { bool, reg, type Bool, type Builder } from '@ip/hdl';
import { synchronize } from './synchronizers.js';

/** One side of a crossing whose two sides are cleared together. */
export interface LinkedSide {
  readonly m: Builder;
  /** This side must move nothing, and ignore what it sees of the other. */
  readonly clearing: Bool;
  /** The other side is ignoring this one, so state that it watches may jump to zero. */
  readonly mayWipe: Bool;
}

/** A four-phase handshake that a reset of `near` starts, and that ends only after the reset has. */
function announceReset(
  near: Builder,
  far: Builder,
  stages: number | undefined,
): { settled: Bool; seen: Bool; acknowledged: Bool } {
  // Reset must not touch the handshake itself, or a second reset could cut a round short.
  const { settled, request } = near.regs({
    settled: reg(bool, { reset: false, initial: false }),
    request: reg(bool, { initial: false }),
  });
  const seen = synchronize(far, 'far_request', request, { stages, initial: false });
  const acknowledged = synchronize(near, 'acknowledge', seen, { stages, initial: false });

  // A new request waits for the last one's acknowledgement to fall, so as not to take it as its own.
  request.next(settled.not().and(request.or(acknowledged.not())));
  near.when(request.and(acknowledged), () => settled.next(true));
  return { settled, seen, acknowledged };
}

/**
 * Makes a reset of either side, however short, clear both. No signal changes off its own clock, so
 * the far side hears after one near clock and `stages` of its own, or later if an earlier reset is
 * still crossing. It costs `4 * stages + 4` flip-flops.
 */
export function linkResets(
  a: Builder,
  b: Builder,
  stages: number | undefined,
): [LinkedSide, LinkedSide] {
  const ofA = announceReset(a.scope('reset'), b.scope('reset'), stages);
  const ofB = announceReset(b.scope('reset'), a.scope('reset'), stages);

  const side = (m: Builder, own: typeof ofA, other: typeof ofA): LinkedSide => {
    const mayWipe = m.name('may_wipe', own.acknowledged.or(other.seen));
    return { m, mayWipe, clearing: m.name('is_clearing', mayWipe.or(own.settled.not())) };
  };
  return [side(a, ofA, ofB), side(b, ofB, ofA)];
}
