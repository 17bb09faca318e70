import { bool, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Video } from './decode.js';

/** Where fields begin and end, and the active size: all that control packets need. */
export interface Fields {
  /** This is a field's first active word. */
  readonly starts: Bool;
  readonly ends: Bool;
  readonly isInField: Bool;
  /** Of the latest field. At `starts` it is still of the one before. */
  readonly isF1: Bool;
  /** A whole field has been seen since the lock came. */
  readonly hasPrevious: Bool;
  /** A field starts that shows the video to be progressive. */
  readonly repeatsF0: Bool;
  /** A whole line ends. */
  readonly endsLine: Bool;
  /** Which of a sample's words is active. */
  readonly subsample: UInt;
  readonly width: UInt;
  readonly hasWidth: Bool;
  readonly heights: readonly [UInt, UInt];
  readonly hasHeights: readonly [Bool, Bool];
  /** The width or a height gets another value. */
  readonly changes: Bool;
}

const count = reg(uint(16), { reset: 0 });
const flag = reg(bool, { reset: false });

/** Counts the words of a sample. It is constant where a sample is always one word. */
export function subsampleOf(m: Builder, name: string, video: Video, steps: Bool): UInt {
  if (video.lastSubsample.constant === 0n) return uint(2).zero;
  const subsample = m.reg(name, uint(2), { reset: 0 });
  const isLast = subsample.eq(video.lastSubsample);
  m.when(steps, () => subsample.next(mux(isLast, 0, subsample.addWrap(1))));
  m.when(video.startsLine, () => subsample.next(0));
  return subsample;
}

export function followFields(m: Builder, video: Video): Fields {
  const { isActive, startsLine, isVertical } = video;
  const flags = m.regs({
    isBetween: flag,
    isInField: flag,
    hasPrevious: flag,
    hasLineStart: flag,
    hasWidth: flag,
    hasF0: flag,
    hasF1: flag,
  });
  const { isBetween, isInField, hasPrevious, hasLineStart, hasWidth, hasF0, hasF1 } = flags;
  const { isF1, isInPicture, width, f0Height, f1Height, samples, rows } = m.regs({
    isF1: flag,
    isInPicture: flag,
    width: count,
    f0Height: count,
    f1Height: count,
    samples: reg(uint(16)),
    rows: reg(uint(16)),
  });
  const { starts, ends, endsLine } = m.named({
    starts: isActive.and(isBetween),
    ends: isVertical.and(isInField),
    endsLine: startsLine.and(hasLineStart),
  });
  const { repeatsF0, endsRow } = m.named({
    repeatsF0: starts.and(hasPrevious).and(video.f.or(isF1).not()),
    endsRow: endsLine.and(isInPicture),
  });

  const subsample = subsampleOf(m, 'subsample', video, isActive);
  m.when(isActive.and(subsample.eq(video.lastSubsample)), () => samples.next(samples.addWrap(1)));
  m.when(isActive.and(isInPicture.not()), () => rows.next(rows.addWrap(1)));
  m.when(isActive, () => isInPicture.next(true));
  m.when(startsLine, () => {
    samples.next(0);
    isInPicture.next(false);
    hasLineStart.next(true);
  });
  m.when(endsRow, () => {
    width.next(samples);
    hasWidth.next(true);
  });

  m.when(starts, () => {
    isBetween.next(false);
    isInField.next(true);
    isF1.next(video.f);
  });
  m.when(repeatsF0, () => hasF1.next(false));
  m.when(isVertical, () => {
    rows.next(0);
    isBetween.next(true);
    isInField.next(false);
  });
  m.when(ends, () => {
    hasPrevious.next(true);
    m.when(isF1, () => {
      f1Height.next(rows);
      hasF1.next(true);
    }).otherwise(() => {
      f0Height.next(rows);
      hasF0.next(true);
    });
  });
  m.when(video.isLocked.not(), () => Object.values(flags).forEach((each) => each.next(false)));

  const isOtherHeight = ends.and(rows.ne(mux(isF1, f1Height, f0Height)));
  return {
    ...{ starts, ends, isInField, isF1, hasPrevious, repeatsF0, endsLine, subsample },
    ...{ width, hasWidth, heights: [f0Height, f1Height], hasHeights: [hasF0, hasF1] },
    changes: m.name('changes', endsRow.and(samples.ne(width)).or(isOtherHeight)),
  };
}
