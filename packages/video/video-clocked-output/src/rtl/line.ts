import { bool, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { codeLength } from '@ip/raster';
import type { Plan } from './plan.js';

/** Where the raster is within its line. */
export interface LinePlace {
  readonly isFirstClock: Bool;
  /** It is also high while the raster is stopped. */
  readonly endsLine: Bool;
  readonly startsHSync: Bool;
  readonly hSync: Bool;
  readonly isBlank: Bool;
  /** A word of a sync code is due: which one, and of which code. */
  readonly isCode: Bool;
  readonly codeWord: UInt;
  readonly isSav: Bool;
  readonly subsample: UInt;
  readonly lastSubsample: UInt;
  readonly endsSample: Bool;
}

export function runLine(
  m: Builder,
  plan: Plan,
  planes: number,
  { isRunning, lineEnd }: { isRunning: Bool; lineEnd: UInt },
): LinePlace {
  // Reset stops the raster, which clears all of these.
  const { x, ...place } = m.regs({
    x: reg(plan.lineEnd.type),
    isFirstClock: reg(bool),
    hSync: reg(bool),
    isBlank: reg(bool),
    isCode: reg(bool),
    codeWord: reg(uint(2)),
    isSav: reg(bool),
    subsample: reg(uint(2)),
  });
  const { isFirstClock, hSync, isBlank, isCode, codeWord, isSav, subsample } = place;
  const lastSubsample = mux(plan.isSequential, uint(2).of(planes - 1), 0);
  const { endsLine, startsHSync, endsSample } = m.named({
    endsLine: x.eq(lineEnd).or(isRunning.not()),
    startsHSync: x.eq(plan.hSyncStart),
    endsSample: plan.isSequential.not().or(subsample.eq(lastSubsample)),
  });

  x.next(x.addWrap(1));
  subsample.next(mux(endsSample, 0, subsample.addWrap(1)));
  codeWord.next(codeWord.addWrap(1));
  isFirstClock.next(endsLine);
  m.when(startsHSync, () => hSync.next(true));
  m.when(x.eq(plan.hSyncEnd), () => hSync.next(false));
  m.when(x.eq(plan.activeStart), () => isBlank.next(false));
  m.when(codeWord.eq(codeLength - 1), () => isCode.next(false));
  m.when(x.eq(plan.savStart).or(endsLine), () => {
    isCode.next(true);
    isSav.next(endsLine.not());
    codeWord.next(0);
  });
  m.when(endsLine, () => {
    x.next(1);
    subsample.next(0);
    isBlank.next(true);
    hSync.next(false);
  });
  return { ...place, endsLine, startsHSync, endsSample, lastSubsample };
}
