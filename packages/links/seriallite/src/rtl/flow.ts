// Flow control: asking for pauses, and obeying them.
import { atLeast } from '@ip/atlantic';
import { streamOf, type Stream } from '@ip/blocks';
import { anyOf, bool, mux, reg, uint, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import { messageTypes } from '../codes.js';
import type { Config } from '../config.js';
import { renewalUnits } from '../sizing.js';
import { message, onlyWhile, type Event, type Message } from './parts.js';
import type { ReceivePorts } from './rx/ports.js';

/** A renewal is this many clocks early, for the rows that may come before it. */
const renewalLead = 8;
/** A sequence that says `holds` pauses until the next one, or the first message, must have come. */
const holdClocks = 16;

export function askForPauses(
  m: Builder,
  c: Config,
  buffers: ReceivePorts['buffers'],
  isUp: Bool,
): { pauses: Stream<Message>; holds: Bool } {
  const above = (level: 'threshold' | 'backupThreshold'): Bool[] =>
    buffers.flatMap(({ port, buffer }) => {
      const words = port[level];
      if (words === undefined) return [];
      return m.delay(`${port.name}_above_${level}`, atLeast(buffer.fill, words + 1), {
        reset: false,
      });
    });
  const holds = m.name('holds', anyOf(above('threshold')));
  const passesBackup = above('backupThreshold').map((isAbove, index) =>
    isAbove.and(m.delay(`was_above_backup${index}`, isAbove, { reset: false }).not()),
  );

  const renewal = renewalUnits(c.pauseUnits);
  const waitAfter = (units: number): number => Math.max(2, 2 * units - renewalLead) - 1;
  const { isPausing, owesBackup, wait } = onlyWhile(m, isUp).regs({
    isPausing: reg(bool, { reset: false }),
    owesBackup: reg(bool, { reset: false }),
    wait: reg(uintUpTo(waitAfter(renewal)), { reset: 0 }),
  });
  const value = mux(isPausing, uint(8).of(renewal), c.pauseUnits);
  const pauses = streamOf(m, 'pauses', {
    valid: holds.and(wait.any().not()).or(owesBackup),
    payload: message.of({ value, kind: messageTypes.pause }),
  });

  // A fill that hovers at the threshold asks once a period, and so crowds out no other message.
  m.when(wait.any(), () => wait.next(wait.subWrap(1))).elseWhen(holds.not(), () =>
    isPausing.next(false),
  );
  m.when(pauses.fire, () => {
    isPausing.next(true);
    owesBackup.next(false);
    wait.next(mux(isPausing, wait.type.of(waitAfter(renewal)), waitAfter(c.pauseUnits)));
  });
  m.when(anyOf(passesBackup), () => owesBackup.next(true));
  return { pauses, holds };
}

export function obeyPauses(m: Builder, pause: Event<UInt>, isHeld: Bool): Bool {
  const left = m.reg('left', uint(9), { reset: 0 });
  const isPaused = m.reg('is_paused', bool, { reset: false });
  m.when(isPaused, () => left.next(left.subWrap(1)));
  m.when(left.eq(1), () => isPaused.next(false));
  m.when(pause.valid.or(isHeld), () => {
    left.next(mux(isHeld, holdClocks, pause.value.shl(1)));
    isPaused.next(isHeld.or(pause.value.any()));
  });
  return isPaused;
}
