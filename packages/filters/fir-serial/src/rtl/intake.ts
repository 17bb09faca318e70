import { bool, uintUpTo, type Bool, type Builder, type Int } from '@ip/hdl';
import type { SerialFirConfig } from '../config.js';
import { partsOnBus, type SerialFirInside } from './ports.js';

export interface Intake {
  /** A whole sample is taken on this clock. */
  readonly start: Bool;
  /** Its parts, real first. */
  readonly sample: readonly Int[];
}

/** High once `clocks` have passed since `restart`, and after reset. */
export function isOverAfter(m: Builder, clocks: number, restart: Bool): Bool {
  const left = m.reg('left', uintUpTo(clocks - 1), { reset: 0 });
  const isOver = m.reg('isOver', bool, { reset: true });
  m.when(restart, () => left.next(clocks - 1)).elseWhen(isOver.not(), () =>
    left.next(left.subWrap(1)),
  );
  isOver.next(restart.not().and(isOver.or(left.eq(1))));
  return isOver;
}

/** Holds a real part until its imaginary part comes. */
function pairUp(m: Builder, io: SerialFirInside, config: SerialFirConfig): Intake {
  const { takesReal, start } = m.wires({ takesReal: bool, start: bool });
  // The passes for a sample last two input periods, so this timer also keeps samples apart.
  const isDue = isOverAfter(m.scope('pace'), config.inputPeriod, takesReal.or(start));
  const hasReal = m.reg('hasReal', bool, { reset: false });
  takesReal.set(io.irdy.and(isDue).and(io.real_in!));
  start.set(io.irdy.and(isDue).and(io.real_in!.not()).and(hasReal));
  hasReal.next(takesReal.or(hasReal.and(start.not())));

  const real = m.reg('real_part', io.din.type);
  m.when(takesReal, () => real.next(io.din));
  return { start, sample: [real, io.din] };
}

/** Takes samples from the pins, and ignores an `irdy` that comes too soon. */
export function intake(
  m: Builder,
  io: SerialFirInside,
  config: SerialFirConfig,
  isFree: Bool,
): Intake {
  if (config.complexIo === 'serial') return pairUp(m, io, config);
  return { start: m.name('start', io.irdy.and(isFree)), sample: partsOnBus(config, io.din) };
}
