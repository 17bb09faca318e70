import { dualClockFifo, streamOf, type Stream } from '@ip/blocks';
import { anyOf, bool, reg, type Bool, type Builder } from '@ip/hdl';
import type { TaggedRow } from './bursts.js';

const depth = 128;

export interface AlignmentBuffer {
  /** On the system clock, as is `isCleared`. */
  readonly rows: Stream<TaggedRow>;
  /** Rows were lost here, so what was made of the earlier ones must be ended. */
  readonly isCleared: Bool;
  /** On the line's clock, as are the rest. */
  readonly accepts: Bool;
  readonly hasOverflowed: Bool;
}

export interface BufferControl {
  readonly flush: Bool;
  /** When it falls, a burst may be cut short. */
  readonly isLocked: Bool;
}

/** Where there is one clock, rows go straight on, and a word of the data path takes no more than a row. */
function passThrough(
  m: Builder,
  row: TaggedRow,
  valid: Bool,
  { flush }: BufferControl,
): AlignmentBuffer {
  const flushes = m.delay('flushes', flush, { reset: false });
  return {
    rows: streamOf(m, 'rows', { valid: valid.and(flushes.not()), payload: row }),
    isCleared: flushes,
    accepts: flushes.not(),
    hasOverflowed: bool.of(false),
  };
}

/**
 * Carries the rows that hold payload to the system clock. After a loss it lets what it holds
 * drain, and then clears itself, which is how the other side hears of the loss in its place.
 */
export function alignmentBuffer(
  line: Builder,
  system: Builder,
  { row, hasPayload }: { row: TaggedRow; hasPayload: Bool },
  control: BufferControl,
): AlignmentBuffer {
  if (line.domain.sharesClockWith(system.domain))
    return passThrough(line, row, hasPayload, control);

  const { draining, clears, hasOverflowed } = line.regs({
    draining: reg(bool, { reset: false }),
    clears: reg(bool, { reset: true }),
    hasOverflowed: reg(bool, { reset: false }),
  });
  const written = streamOf(line, 'written', {
    valid: hasPayload.and(control.isLocked).and(draining.not()),
    payload: row,
  });
  const { output, inputLevel, inputClearing, outputClearing } = dualClockFifo(
    line,
    'rows',
    written,
    {
      depth,
      from: line.domain.withReset(clears),
      to: system.domain,
    },
  );

  const isClearing = line.name('is_clearing', clears.or(inputClearing));
  const overflows = written.valid.and(written.ready.not()).and(isClearing.not());
  const wasLocked = line.delay('was_locked', control.isLocked, { reset: false });
  const isEmpty = line.delay('is_empty', inputLevel.eq(0).and(draining), { reset: false });
  clears.next(control.flush.or(isEmpty.and(draining)));
  line.when(isClearing, () => draining.next(false));
  line.when(overflows.or(wasLocked.and(control.isLocked.not())), () => draining.next(true));
  line.when(isClearing.or(draining).not(), () => hasOverflowed.next(false));
  line.when(overflows, () => hasOverflowed.next(true));

  const accepts = line.delay('accepts', anyOf([isClearing, draining]).not(), { reset: false });
  return { rows: output, isCleared: outputClearing, accepts, hasOverflowed };
}
