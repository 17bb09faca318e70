// When to train, and which pairs of bus words the patterns take.
import { atLeast } from '@ip/atlantic';
import { range } from '@ip/common';
import { allOf, bool, mux, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { trimmed } from './compare.js';
import type { Packing } from './packer.js';
import type { TxSettingValues } from './ports.js';

const patternPairs = 10;

/** Which half of a pattern a pair of bus words is in, if any. */
export interface TrainingPair {
  readonly isControl: Bool;
  readonly isData: Bool;
}

export interface Training {
  /** In step with the packer's plan. */
  readonly pairs: readonly TrainingPair[];
  /** A burst unit may be read now. */
  readonly leavesRoom: Bool;
}

/** The interval between trainings. New settings are taken as a training ends, or while it is off. */
function timeInterval(
  m: Builder,
  c: Config,
  { ctl_td_maxt: maxT, ctl_td_alpha: alpha }: TxSettingValues,
  finishes: Bool,
): { isDue: Bool; repeats: UInt } {
  if (maxT.constant === 0n) return { isDue: bool.of(false), repeats: uint(1).zero };
  const rows = trimmed(maxT.shr(Math.log2(2 * c.words)));
  const toWait = m.reg('rows_to_wait', rows.type, { reset: 0 });
  const isOff = m.reg('is_off', bool, { reset: true });
  const isDue = m.reg('is_due', bool, { reset: false });
  m.when(toWait.any(), () => toWait.next(toWait.subWrap(1)));
  isDue.next(mux(isOff, maxT.any(), toWait.eq(0)));
  m.when(finishes, () => {
    toWait.next(rows);
    isOff.next(maxT.eq(0));
    isDue.next(false);
  });

  const asked = trimmed(alpha.subWrap(1));
  if (asked.constant !== undefined) return { isDue, repeats: asked };
  const repeats = m.reg('repeats', asked.type, { reset: 0 });
  m.when(finishes.or(isOff), () => repeats.next(asked));
  return { isDue, repeats };
}

export function train(
  m: Builder,
  c: Config,
  settings: TxSettingValues,
  { isInSync, isClear, clearFrom }: { isInSync: Bool } & Omit<Packing, 'plan'>,
): Training {
  const rowPairs = c.words / 2;
  const finishes = m.wire('finishes', bool);
  const { isDue, repeats } = timeInterval(m, c, settings, finishes);
  const isActive = m.reg('is_active', bool, { reset: false });
  const place = m.reg('place', uint(4), { reset: 0 });
  const toRepeat = m.reg('to_repeat', repeats.type, { reset: 0 });

  const isWanted = isDue.or(isInSync.not());
  const { begins, wraps, goesOn } = m.named({
    begins: allOf([isActive.not(), isWanted, isClear]),
    wraps: isActive.and(atLeast(place, patternPairs - rowPairs)),
    goesOn: toRepeat.any().or(isInSync.not()),
  });
  finishes.set(wraps.and(goesOn.not()));
  isActive.next(begins.or(isActive.and(finishes.not())));
  place.next(place.addWrap(mux(wraps, place.type.of(16 + rowPairs - patternPairs), rowPairs)));
  m.when(wraps, () => toRepeat.next(toRepeat.subWrap(1)));
  m.when(isActive.not(), () => {
    place.next(place.type.of(rowPairs).subWrap(clearFrom.extend(4)));
    toRepeat.next(repeats);
  });
  m.when(isInSync.not(), () => toRepeat.next(0));

  const pairs = range(rowPairs).map((pair) => {
    const isLate = atLeast(place, patternPairs / 2 - pair);
    const isOfNext = atLeast(place, patternPairs - pair);
    const isOfFirst = begins.and(atLeast(clearFrom, pair + 1).not());
    const isControl = mux(isActive, mux(isOfNext, goesOn, isLate.not()), isOfFirst);
    const isData = allOf([isActive, isLate, isOfNext.not()]);
    return {
      isControl: m.delay(`control${pair}`, isControl, { reset: false }),
      isData: m.delay(`data${pair}`, isData, { reset: false }),
    };
  });
  // A unit can always start as a training ends, so the shortest interval cannot stop the data.
  return { pairs, leavesRoom: mux(isActive, finishes, isWanted.not()) };
}
