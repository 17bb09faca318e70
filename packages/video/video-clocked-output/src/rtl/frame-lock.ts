import { synchronize } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, bool, enumOf, mux, reg, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Plan } from './plan.js';
import type { Raster } from './raster.js';

export interface FrameLockInputs {
  readonly plan: Plan;
  readonly raster: Raster;
  readonly isEmbedded: boolean;
  readonly isEnabled: Bool;
  readonly ownSof: Bool;
  /** Of any clock. */
  readonly sof: Bool;
  readonly sofLocked: Bool;
}

export interface FrameLock {
  readonly isLocked: Bool;
  /** To repeat the last line of blanking, or to skip to it. */
  readonly restarts: Bool;
  readonly lineEnd: UInt;
}

const states = enumOf('settling', 'waiting', 'timingLate', 'timingEarly', 'due', 'correcting');

function delayed(m: Builder, name: string, clocks: number, level: Bool): Bool {
  return range(clocks).reduce(
    (earlier, age) => m.delay(`${name}${age}`, earlier, { reset: false }),
    level,
  );
}

const rises = (m: Builder, name: string, level: Bool): Bool =>
  m.name(name, level.and(delayed(m, `${name}_was`, 1, level).not()));

/**
 * Times the gap from `sof` to `vid_sof`, and takes it out of the end of the vertical blanking. If
 * that has too few lines, it times the gap the other way round and adds it there.
 */
export function lockFrames(m: Builder, inputs: FrameLockInputs): FrameLock {
  const { plan, raster } = inputs;
  const theirs = rises(m, 'theirs', synchronize(m, 'sof', inputs.sof, { reset: false }));
  const ours = rises(m, 'ours', delayed(m, 'own_sof', 2, inputs.ownSof));
  const hasReference = synchronize(m, 'sof_locked', inputs.sofLocked, { reset: false });
  const { state, isLocked, isLate, clocks, lines, gap } = m.regs({
    state: reg(states, { reset: 'settling' }),
    isLocked: reg(bool, { reset: false }),
    isLate: reg(bool, { reset: false }),
    clocks: reg(plan.lineEnd.type, { reset: 0 }),
    lines: reg(plan.total.type, { reset: 0 }),
    gap: reg(plan.tolerance.type, { reset: 0 }),
  });

  const kept = inputs.isEmbedded ? plan.pictureEnd.addWrap(1) : plan.vSyncEnd;
  const { isNear, isRemovable } = m.named({
    isNear: gap.lt(plan.tolerance),
    isRemovable: lines.eq(0).or(lines.add(kept).lt(plan.total)),
  });
  const count = (): void => {
    const endsLine = clocks.addWrap(1).eq(plan.lineEnd);
    clocks.next(mux(endsLine, 0, clocks.addWrap(1)));
    m.when(endsLine, () => lines.next(lines.addWrap(1)));
    m.when(isNear, () => gap.next(gap.addWrap(1)));
  };
  const startTiming = (which: 'timingLate' | 'timingEarly'): void => {
    state.next(which);
    isLate.next(which === 'timingLate');
    clocks.next(1);
    lines.next(0);
    gap.next(1);
  };
  const conclude = (isAligned: Bool): void => {
    isLocked.next(isAligned);
    state.next(mux(isAligned, states.of('waiting'), 'due'));
  };

  const hasLines = lines.ne(0);
  const isSkipped = raster.isAt(plan.total.subWrap(lines).subWrap(1));
  const restarts = allOf([
    state.eq('correcting'),
    hasLines,
    mux(isLate, isSkipped, raster.isLastLine),
  ]);
  m.switch(state, {
    // The `vid_sof` of a frame that was just corrected says nothing.
    settling: () => m.when(delayed(m, 'frame', 3, raster.startsFrame), () => state.next('waiting')),
    waiting: () =>
      m
        .when(theirs.and(ours), () => isLocked.next(true))
        .elseWhen(theirs, () => startTiming('timingLate')),
    timingLate: () =>
      m
        .when(ours.and(theirs.or(isNear).or(isRemovable)), () => conclude(theirs.or(isNear)))
        .elseWhen(ours, () => startTiming('timingEarly'))
        .elseWhen(theirs, () => startTiming('timingLate'))
        .otherwise(count),
    timingEarly: () =>
      m
        .when(theirs, () => conclude(ours.or(isNear)))
        .elseWhen(ours, () => startTiming('timingEarly'))
        .otherwise(count),
    due: () => m.when(raster.endsLine.and(raster.endsPlain), () => state.next('correcting')),
    correcting: () =>
      m
        .when(raster.endsLine.and(restarts), () => lines.next(mux(isLate, 0, lines.subWrap(1))))
        .elseWhen(raster.endsLine.and(raster.isLastLine), () => state.next('settling')),
  });
  m.when(inputs.isEnabled.and(hasReference).not(), () => {
    state.next('settling');
    isLocked.next(false);
  });

  // A line's length is settled on its first clock, so that none can miss its end.
  const shortest = plan.activeStart.addWrap(1);
  const shortened = plan.lineEnd.subWrap(clocks);
  const corrected = m.delay(
    'corrected',
    mux(isLate, mux(shortened.lt(shortest), shortest, shortened), plan.lineEnd.addWrap(clocks)),
  );
  const { isCorrected, length } = m.regs({
    isCorrected: reg(bool, { reset: false }),
    length: reg(corrected.type),
  });
  m.when(raster.isFirstClock, () => {
    isCorrected.next(allOf([state.eq('correcting'), hasLines.not(), raster.isLastLine]));
    length.next(corrected);
  });
  m.when(raster.endsLine, () => isCorrected.next(false));
  return { isLocked, restarts, lineEnd: mux(isCorrected, length, plan.lineEnd) };
}
