// Brings status words to the line's clock, and sends one for each eight words of the bus.
import { atLeast } from '@ip/atlantic';
import { dualClockFifo, synchronize, type Stream } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, concat, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { statusWords } from '../shared/calendar.js';
import type { StatusWord } from './status-frames.js';

interface Crossed {
  readonly value: UInt;
  /** On the system clock: the words ran out. */
  readonly hasFailed: Bool;
}

/** The writer waits for room, so it can only run dry. Then nothing is sent until frames restart. */
function cross(
  line: Builder,
  system: Builder,
  c: Config,
  { words, ticks }: { words: Stream<StatusWord>; ticks: Bool },
): Crossed {
  if (line.domain.sharesClockWith(system.domain)) {
    words.ready.set(ticks);
    return { value: words.payload.value, hasFailed: bool.of(false) };
  }
  // The FIFO stays full, so it is no deeper than covers a round trip of its counts.
  const depth = c.words === 8 ? 16 : 8;
  const { output, outputLevel } = dualClockFifo(system, 'words', words, { depth, to: line.domain });
  const { isRunning, hasFailed } = line.regs({
    isRunning: reg(bool, { reset: false }),
    hasFailed: reg(bool, { reset: false }),
  });

  const { isDisabled, value } = output.payload;
  output.ready.set(mux(isRunning, ticks, output.valid.and(isDisabled.not())));
  line.when(
    isRunning
      .not()
      .and(output.valid)
      .and(isDisabled)
      .and(atLeast(outputLevel, depth / 2)),
    () => {
      isRunning.next(true);
      hasFailed.next(false);
    },
  );
  line.when(isRunning.and(ticks).and(output.valid.not()), () => {
    isRunning.next(false);
    hasFailed.next(true);
  });
  return {
    value: mux(isRunning.and(output.valid), value, statusWords.framing),
    hasFailed: synchronize<Bool>(system, 'has_failed', hasFailed, { reset: false }),
  };
}

export interface StatusPins {
  /** The status clock in the first half of the line's clock, and in the second. */
  readonly rsclk: UInt;
  readonly rstat: UInt;
  readonly hasFailed: Bool;
}

export function statusPins(
  { line, system }: { line: Builder; system: Builder },
  c: Config,
  { words, onRising }: { words: Stream<StatusWord>; onRising: Bool },
): StatusPins {
  const phase = line.reg('phase', uint(clog2(8 / c.words)), { reset: 0 });
  if (phase.width > 0) phase.next(phase.addWrap(1));
  const ticks = line.name('ticks', phase.eq(0));
  const { value, hasFailed } = cross(line, system, c, { words, ticks });

  const rstat = line.reg('rstat', uint(2), { reset: statusWords.framing });
  line.when(ticks, () => rstat.next(value));
  const levelIn = (isLateHalf: boolean): Bool =>
    concat(phase, bool.of(isLateHalf)).msb.xor(onRising);
  const rsclk = line.delay('rsclk', concat(levelIn(false), levelIn(true)), { reset: 0 });
  return { rsclk, rstat, hasFailed };
}
