import { anyOf, bool, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Classified } from './classify.js';

/** High from reset, and after a run of clocks with bad parity until a run with good. */
export function outOfService(
  m: Builder,
  row: readonly Classified[],
  isLocked: Bool,
  thresholds: { good: UInt; bad: UInt },
): Bool {
  const seen = (name: string, holds: (word: Classified) => Bool): Bool =>
    m.delay(name, anyOf(row.map(holds)).and(isLocked), { reset: false });
  const hasGood = seen('has_good', (word) => word.isControl.and(word.isBad.not()));
  const hasBad = seen('has_bad', (word) => word.isBad);

  // The count includes the clock that is being judged, so that a threshold of 0 acts as 1.
  const { isOut, run } = m.regs({
    isOut: reg(bool, { reset: true }),
    run: reg(uint(4), { reset: 1 }),
  });
  const { breaksRun, isEnough } = m.named({
    breaksRun: mux(isOut, hasBad, hasGood),
    isEnough: run.ge(mux(isOut, thresholds.good, thresholds.bad)),
  });
  m.when(breaksRun, () => run.next(1)).elseWhen(hasGood.or(hasBad), () => {
    run.next(mux(isEnough, 1, run.addWrap(1)));
    isOut.next(isOut.xor(isEnough));
  });
  m.when(isLocked.not(), () => {
    isOut.next(true);
    run.next(1);
  });
  return isOut;
}
