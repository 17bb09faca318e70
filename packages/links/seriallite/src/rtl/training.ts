// The state of the link, on the system clock.
import { counter } from '@ip/blocks';
import { anyOf, bool, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../config.js';
import { status, type Event, type Status } from './parts.js';
import type { Front } from './rx/front.js';
import { headerOf } from './rx/tokens.js';

export interface LinkState {
  /** The partner has said that it is ready, so what it sends next is traffic. */
  readonly isAccepting: Bool;
  readonly isUp: Bool;
  readonly isDead: Bool;
  /** The row of the sequence that is being sent. */
  readonly step: UInt;
  readonly heard: Event<Status>;
  readonly says: Pick<Status, 'isReady' | 'isFresh' | 'heardFresh'>;
}

const sequencesToRestart = 8;
const sequencesAfterReady = 4;
const patience = 64;

/** High on the eighth sequence in a row that is not ready. */
function partnerRestarts(m: Builder, heard: Event<Status>, follows: Bool): Bool {
  const run = m.reg('unready_run', uint(3), { reset: 0 });
  m.when(heard.valid, () => {
    run.next(run.addWrap(1));
    m.when(follows.not(), () => run.next(1));
    m.when(heard.value.isReady, () => run.next(0));
  });
  const isUnready = heard.valid.and(heard.value.isReady.not());
  return m.name('partner_restarts', isUnready.and(follows).and(run.eq(sequencesToRestart - 1)));
}

/** Each of ready, accepting and up implies the one before. `isFault` is a link error. */
export function trainLink(m: Builder, c: Config, front: Front, isFault: Bool): LinkState {
  const { isReady, isAccepting, isUp, isDead, isFresh, heardFresh, sent } = m.regs({
    isReady: reg(bool, { reset: false }),
    isAccepting: reg(bool, { reset: false }),
    isUp: reg(bool, { reset: false }),
    isDead: reg(bool, { reset: false }),
    isFresh: reg(bool, { reset: true }),
    heardFresh: reg(bool, { reset: false }),
    sent: reg(uint(4), { reset: 0 }),
  });
  const { valid, value: token } = front.token;
  const heard = m.named({
    valid: valid.and(token.kind.eq('sequence')),
    value: headerOf(token).as(status),
  });
  const step = counter(m, 'step', { modulus: 4, clear: isUp });
  const hasSentEnough = sent.msb;
  m.when(step.isLast.and(hasSentEnough.not()), () => sent.next(sent.addWrap(1)));
  m.when(heard.valid, () => heardFresh.next(heard.value.isFresh));
  m.when(heard.valid.and(hasSentEnough), () => isReady.next(true));

  // After a reset, a partner that is ready must also show that it knows of that reset.
  const isUnderstood = isFresh.not().or(heard.value.heardFresh).or(!c.retry);
  const isWaiting = m.name('is_waiting', isReady.and(isAccepting.not()));
  m.when(isWaiting.and(heard.valid).and(heard.value.isReady).and(isUnderstood), () => {
    isAccepting.next(true);
    isFresh.next(false);
    sent.next(0);
  });
  m.when(isAccepting.and(step.isLast).and(sent.eq(sequencesAfterReady - 1)), () => isUp.next(true));

  const silence = counter(m, 'silence', {
    modulus: patience,
    clear: heard.valid.or(isWaiting.not()),
  });
  const fails = m.name('fails', anyOf([front.isLocked.not(), isFault, silence.isLast, isDead]));
  m.when(front.isHopeless, () => isDead.next(true));
  m.when(fails.or(partnerRestarts(m, heard, token.flag)), () => {
    isAccepting.next(false);
    isUp.next(false);
  });
  m.when(fails, () => isReady.next(false));
  m.when(fails.and(isReady), () => sent.next(0));

  const says = { isReady, isFresh: isFresh.and(c.retry), heardFresh: heardFresh.and(c.retry) };
  return { isAccepting, isUp, isDead, step: step.value, heard, says };
}
