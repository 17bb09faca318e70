// The output's state machine: the window of ackIDs, retry, and error recovery.
import { counter, streamOf, type Stream } from '@ip/blocks';
import { allOf, anyOf, bool, mux, reg, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { LinkConfig } from '../../params.js';
import { commandKind, linkSymbol, portStates, requests, type LinkSymbol } from '../boundary.js';
import { clearedBy, type Choice } from '../parts.js';
import type { FramerEvents } from './framer.js';

/** What software asks of the output. */
export interface Commands {
  /** PLTCTRL. */
  readonly timeout: UInt;
  /** PORT_ERR is being cleared. */
  readonly triesAgain: Bool;
  /** A link-request to send; it is high for one clock. */
  readonly request: Choice<UInt>;
  /** A new outbound ackID. */
  readonly renumbers: Choice<UInt>;
  readonly discards: Bool;
}

export interface OutputInputs {
  readonly heard: Choice<LinkSymbol>;
  readonly events: FramerEvents;
  readonly commands: Commands;
  readonly isUp: Bool;
  readonly isFreeing: Bool;
  readonly isClearing: Bool;
}

type Flag = 'isRunning' | 'rewinds' | 'fails' | 'missesResponse';
type Status = 'isRetried' | 'isRetryStopped' | 'isErrorStopped';

export interface Output extends Readonly<Record<Flag | Status, Bool>> {
  readonly orders: Stream<LinkSymbol>;
  readonly oldest: UInt;
  readonly assigned: UInt;
  readonly frees: UInt;
}

/** High once `runs` has been for `timeout` units, which if 0 is never. */
function timer(outer: Builder, c: LinkConfig, timeout: UInt, runs: Bool): Bool {
  const m = clearedBy(outer.scope('timer'), runs.not());
  const phase = counter(m, 'phase', { modulus: c.timeoutPrescale }).value;
  const units = m.reg('units', timeout.type, { reset: 0 });
  m.when(phase.eq(c.timeoutPrescale - 1), () => units.next(units.addWrap(1)));
  return m.delay('has_expired', units.ge(timeout).and(timeout.any()), { reset: false }).and(runs);
}

export function controlOutput(m: Builder, c: LinkConfig, inputs: OutputInputs): Output {
  const { heard, events, commands, isUp, isClearing } = inputs;
  const state = m.fsm('state', [
    'rewinding',
    'sending',
    'stomped',
    'restarting',
    'requesting',
    'waiting',
    'failed',
  ]);
  const ackId = uint(c.ackIdBits);
  const { oldest, finished, assigned, attempts, isRetried, asked, isAsked } = m.regs({
    oldest: reg(ackId, { reset: 0 }),
    // One behind `assigned` while a packet is going out, and after it was cancelled.
    finished: reg(ackId, { reset: 0 }),
    assigned: reg(ackId, { reset: 0 }),
    attempts: reg(uint(3), { reset: 0 }),
    isRetried: reg(bool, { reset: false }),
    asked: reg(uint(3), { reset: 0 }),
    isAsked: reg(bool, { reset: false }),
  });
  const [isWaiting, isRequesting] = [state.eq('waiting'), state.eq('requesting')];
  const isErrorStopped = anyOf([isRequesting, isWaiting, state.eq('failed')]);

  const hears = (reply: LinkSymbol['reply']['literal']): Bool =>
    heard.valid.and(heard.payload.reply.eq(reply));
  const named = heard.payload.ackId.truncate(ackId);
  const isHeeded = isErrorStopped.not().and(named.eq(oldest));
  const { accepts, retries, isAnswered, isPlausible } = m.named({
    accepts: allOf([hears('accepted'), isHeeded, oldest.ne(finished)]),
    retries: allOf([hears('retry'), isHeeded, oldest.ne(assigned)]),
    isAnswered: hears('response').and(isWaiting),
    isPlausible: named
      .subWrap(oldest)
      .le(finished.subWrap(oldest))
      .and(heard.payload.detail.ne(portStates.error)),
  });
  const isOwed = anyOf([
    state.eq('sending').and(oldest.ne(finished)),
    state.eq('stomped'),
    isWaiting,
  ]);
  const expires = timer(m, c, commands.timeout, isOwed.and(accepts.or(isAnswered).not()));
  const missesResponse = expires.and(isWaiting);
  const resumes = isAnswered.and(isPlausible);
  const fails = m.name(
    'fails',
    isAnswered
      .and(isPlausible.not())
      .or(missesResponse.and(attempts.eq(c.linkRequestAttempts - 1))),
  );

  const isRecovering = isRequesting.or(state.eq('restarting'));
  const orders = streamOf(m, 'orders', {
    valid: isRecovering.or(isAsked),
    payload: linkSymbol.zero.with({
      command: mux(state.eq('restarting'), 'restart', commandKind.of('request')),
      request: mux(isRecovering, mux(isRequesting, requests.inputStatus, asked.type.zero), asked),
    }),
  });
  const restarts = orders.fire.and(state.eq('restarting'));

  const isDisturbed = anyOf([isUp.not(), isClearing, commands.renumbers.valid]);
  const rewinds = allOf([state.eq('rewinding'), isDisturbed.not(), inputs.isFreeing.not()]);
  // Software's input-status goes as a recovery, or its response could be taken for that of one.
  const asksStatus = commands.request.valid
    .and(commands.request.payload.eq(requests.inputStatus))
    .and(state.ne('failed'));
  const meetsError = anyOf([
    hears('notAccepted'),
    hears('accepted').and(accepts.not()),
    hears('retry').and(retries.not()),
    expires,
    isDisturbed.and(oldest.ne(assigned).or(events.begins)),
    asksStatus,
  ]);

  m.when(isErrorStopped.not(), () => {
    m.when(rewinds, () => state.next('sending'));
    m.when(events.stomps, () => state.next('stomped'));
    m.when(retries, () => state.next('restarting'));
    m.when(restarts.or(isDisturbed), () => state.next('rewinding'));
    m.when(meetsError, () => state.next('requesting'));
  });
  m.when(isRequesting.and(orders.fire), () => state.next('waiting'));
  m.when(missesResponse, () => attempts.next(attempts.addWrap(1)));
  m.when(missesResponse.or(isWaiting.and(isUp.not())), () => state.next('requesting'));
  m.when(resumes, () => state.next('rewinding'));
  m.when(fails, () => state.next('failed'));
  m.when(state.eq('failed').and(commands.triesAgain), () => state.next('requesting'));
  // A parallel port retrains after each missed response, which must not start the count again.
  const keepsCount = isRequesting.or(isWaiting).and(isUp.or(c.format === 'parallel'));
  m.when(keepsCount.not(), () => attempts.next(0));

  m.when(orders.fire.and(isRecovering.not()), () => isAsked.next(false));
  m.when(commands.request.valid.and(asksStatus.not()), () => {
    isAsked.next(true);
    asked.next(commands.request.payload);
  });
  m.when(hears('accepted').or(hears('notAccepted')), () => isRetried.next(false));
  m.when(retries, () => isRetried.next(true));

  const setAll = (to: UInt): void => [oldest, finished, assigned].forEach((each) => each.next(to));
  m.when(events.begins, () => assigned.next(assigned.addWrap(1)));
  m.when(events.finishes.and(finished.ne(assigned)), () => finished.next(assigned));
  m.when(accepts, () => oldest.next(oldest.addWrap(1)));
  m.when(restarts, () => setAll(oldest));
  m.when(resumes, () => setAll(named));
  m.when(commands.renumbers.valid, () => setAll(commands.renumbers.payload.truncate(ackId)));
  const upTo = mux(commands.discards, finished, named).subWrap(oldest);

  return {
    orders,
    oldest,
    assigned,
    frees: mux(resumes.or(commands.discards), upTo, accepts.bits.extend(ackId)),
    isRunning: state.eq('sending'),
    rewinds,
    fails,
    missesResponse,
    isRetried,
    isRetryStopped: state.eq('restarting'),
    isErrorStopped,
  };
}
