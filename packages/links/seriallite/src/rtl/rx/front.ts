// All that runs on the recovered clock, and the elastic buffer out of it.
import { counter, dualClockFifo, streamOf, synchronize } from '@ip/blocks';
import { anyOf, bool, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { inARow, onlyWhile, type Event } from '../parts.js';
import { bondLanes } from './lanes.js';
import { factsOf, findSequences } from './sequences.js';
import { tokensOf, type Token } from './tokens.js';

/** All of it is on the system clock. */
export interface Front {
  readonly token: Event<Token>;
  readonly isLocked: Bool;
  readonly isHopeless: Bool;
}

const cleanRowsToForgive = 64;

/** High on the eighth error that has not been forgiven, and on each run of clean rows. */
function watchErrors(m: Builder, isError: Bool): { isBurst: Bool; forgives: Bool } {
  const clean = counter(m, 'clean_rows', { modulus: cleanRowsToForgive, clear: isError });
  const errors = m.reg('errors', uint(3), { reset: 0 });
  m.when(clean.isLast.and(errors.any()), () => errors.next(errors.subWrap(1)));
  m.when(isError, () => errors.next(errors.addWrap(1)));
  return { isBurst: isError.and(errors.all()), forgives: clean.isLast };
}

export function receiveFront(
  rx: Builder,
  system: Builder,
  c: Config,
  pins: { bits: UInt; signalDetect: UInt },
): Front {
  const { isLocked, isHopeless, isReversed } = rx.regs({
    isLocked: reg(bool, { reset: false }),
    isHopeless: reg(bool, { reset: false }),
    isReversed: reg(bool, { reset: false }),
  });
  const lanes = bondLanes(rx, c, pins.bits, {
    isLocked,
    isReversed: isReversed.and(c.laneReversal),
  });
  const facts = factsOf(rx, lanes.row);
  const sequences = findSequences(rx.scope('sequence'), c, facts);
  rx.when(isLocked.not(), () => {
    rx.when(sequences.isBackwards, () => isReversed.next(isReversed.not()));
    rx.when(lanes.isHopeless.or(sequences.isScrambled), () => isHopeless.next(true));
    isLocked.next(sequences.isFourthGood);
  });

  const locked = onlyWhile(rx, isLocked);
  const tokens = tokensOf(locked, c, facts, sequences);
  const pushed = streamOf(rx, 'tokens', { valid: tokens.valid, payload: tokens.value });
  const elastic = dualClockFifo(rx, 'elastic', pushed, { depth: 16, to: system.domain });
  elastic.output.ready.set(true);

  const seen = (name: string, flag: Bool): Bool => locked.delay(name, flag, { reset: false });
  const { isBurst, forgives } = watchErrors(locked, seen('had_error', tokens.isError));
  const isAdrift = inARow(locked, 'is_adrift', 4, {
    hit: seen('was_off', lanes.isMisplaced.or(facts.first.isSpecial.and(facts.isAlike.not()))),
    miss: seen('was_in_step', tokens.isControl.and(tokens.isError.not())).or(forgives),
  });
  const isSilent =
    c.signalDetect && synchronize(rx, 'signal', pins.signalDetect, { reset: 0 }).all().not();
  const overflows = pushed.valid.and(pushed.ready.not());
  const loses = isLocked.and(anyOf([isBurst, isAdrift, overflows])).or(isSilent);
  rx.when(loses, () => isLocked.next(false));

  const { valid, payload } = elastic.output;
  return {
    token: c.isFast
      ? {
          valid: system.delay('has_token', valid, { reset: false }),
          value: system.delay('token', payload),
        }
      : { valid, value: payload },
    isLocked: synchronize(system, 'is_locked', isLocked as Bool, { reset: false }),
    isHopeless: synchronize(system, 'is_hopeless', isHopeless as Bool, { reset: false }),
  };
}
