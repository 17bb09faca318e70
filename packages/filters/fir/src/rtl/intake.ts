import { counter } from '@ip/blocks';
import { bool, mux, uint, uintUpTo, type Bool, type Builder, type Int, type UInt } from '@ip/hdl';
import type { FirConfig } from '../config.js';
import { errorCodes, type FirInside } from './ports.js';

/** Input beats on their way into the history. */
export interface Arrivals {
  /** A beat is stored on this clock. */
  readonly write: Bool;
  readonly slot: UInt;
  readonly endsFrame: Bool;
}

export interface Intake extends Arrivals {
  /** By wire. */
  readonly samples: readonly Int[];
  readonly banks: readonly UInt[];
  /** The error code of this clock's beat. */
  readonly fault: UInt;
  /** A beat would now be in time. */
  readonly isDue: Bool;
}

/** Whether a whole period has passed since `start`, which begins the next. */
export function periodTimer(m: Builder, clocks: number, start: Bool): Bool {
  const left = m.reg('clocksLeft', uintUpTo(clocks - 1), { reset: 0 });
  const { isOver } = m.named({ isOver: left.eq(0) });
  m.when(isOver.not(), () => left.next(left.subWrap(1))).elseWhen(start, () =>
    left.next(clocks - 1),
  );
  return isOver;
}

/** Counts beats into frames, and checks their pace and their marks. */
export function intake(m: Builder, sink: FirInside['ast_sink'], config: FirConfig): Intake {
  const { clocksPerSample, sink: layout } = config;
  const { fire, beat } = sink;
  const slot = counter(m, 'slot', { modulus: layout.perWire, enable: fire });
  const { isFirst } = m.named({ isFirst: slot.value.eq(0) });

  const hasIdleClocks = clocksPerSample > layout.perWire;
  const isOver = hasIdleClocks ? periodTimer(m, clocksPerSample, fire.and(isFirst)) : bool.of(true);
  const { isDue } = m.named({ isDue: isFirst.not().or(isOver) });

  // With no ready port to hold it back, a frame that comes too early is dropped whole. That keeps
  // the channels and the phase in step, and the error code tells of the loss.
  let isDropped = bool.of(false);
  if (hasIdleClocks && !config.backpressure) {
    const dropping = m.reg('dropping', bool, { reset: false });
    isDropped = m.name('isDropped', mux(isFirst, isOver.not(), dropping));
    m.when(fire, () => dropping.next(isDropped));
  }

  const code = (condition: Bool, value: number): UInt => mux(condition, uint(2).of(value), 0);
  const hasStrayMark = beat.sop.and(isFirst.not()).or(beat.eop.and(slot.isLast.not()));
  const fault = beat.error
    .or(code(isFirst.and(beat.sop.not()), errorCodes.missingSop))
    .or(code(slot.isLast.and(beat.eop.not()), errorCodes.missingEop))
    .or(code(hasStrayMark.or(isDue.not()), errorCodes.other));

  const words = beat.data.items;
  // Where reset keeps the history but restarts the frame, a spare slot's junk could pass for a sample.
  const isSpare = (wire: number): Bool => {
    const slotsInUse = config.channels - Math.floor(wire / layout.lanes) * layout.perWire;
    const matters = !config.resetClearsHistory && slotsInUse < layout.perWire;
    return matters ? slot.value.ge(slotsInUse) : bool.of(false);
  };
  return {
    ...m.named({ write: fire.and(isDropped.not()), fault: mux(fire, fault, 0) }),
    slot: slot.value,
    endsFrame: slot.isLast,
    isDue,
    samples: words.map(({ sample }, wire) => mux(isSpare(wire), 0, sample)),
    banks: words.map(({ bank }) => mux(bank.lt(config.banks.length), bank, 0)),
  };
}
