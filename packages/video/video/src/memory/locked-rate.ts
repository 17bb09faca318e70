import { bool, concat, mux, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';

export interface LockedRateOptions {
  /** Of one width. Neither may be 0 at `start`, and both are read only then. */
  readonly inputRate: UInt;
  readonly outputRate: UInt;
  /** Makes the next frame the first of the pattern, as after a change of rate. */
  readonly restart: Bool;
  /** Once for each frame, only while `isReady`. */
  readonly start: Bool;
}

/**
 * How often each frame is shown, so that `inputRate` frames become just `outputRate`. A serial
 * divider finds it: `isReady` is low for a clock more than a rate has bits.
 */
export function lockedShows(
  m: Builder,
  name: string,
  { inputRate, outputRate, restart, start }: LockedRateOptions,
): { isReady: Bool; shows: UInt } {
  const scope = m.scope(name);
  const { width } = inputRate;
  const { isFirst, steps, divisor, remainder, quotient } = scope.regs({
    isFirst: reg(bool, { reset: true }),
    steps: reg(uintUpTo(width + 1), { reset: 0 }),
    divisor: reg(uint(width)),
    remainder: reg(uint(width)),
    quotient: reg(uint(width + 1)),
  });
  const isReady = scope.name('is_ready', steps.eq(0));
  const partial = scope.name('partial', concat(remainder, quotient.msb));
  const difference = scope.name('difference', partial.sub(divisor));
  const fits = difference.msb.not();
  m.when(isReady.not(), () => {
    remainder.next(mux(fits, difference.bits.truncate(width), partial.truncate(width)));
    quotient.next(concat(quotient.truncate(width), fits));
    steps.next(steps.subWrap(1));
  });
  m.when(start, () => {
    quotient.next(mux(isFirst, inputRate.subWrap(1), remainder).add(outputRate));
    divisor.next(inputRate);
    remainder.next(0);
    steps.next(width + 1);
    isFirst.next(false);
  });
  m.when(restart, () => isFirst.next(true));
  return { isReady, shows: quotient.truncate(width) };
}
