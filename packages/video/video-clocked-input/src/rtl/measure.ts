import { anyOf, bool, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { MeasuredFlag, MeasuredNumber } from '../registers.js';
import type { Video } from './decode.js';
import { subsampleOf, type Fields } from './fields.js';

export interface Measured {
  readonly values: Record<MeasuredNumber, UInt> & Record<MeasuredFlag, Bool>;
  /** The causes of the interrupts. */
  readonly events: Record<'format' | 'stable', Bool>;
}

/** Some of the values, and whether one of them is about to change. */
type Found<K extends keyof Measured['values']> = Pick<Measured['values'], K> & { changes: Bool };

const count = reg(uint(16), { reset: 0 });
const flag = reg(bool, { reset: false });

/** One line of an odd length changes nothing: a new total must have been seen twice. */
function measureLines(
  m: Builder,
  video: Video,
  { endsLine }: Fields,
): Found<'totalSamples' | 'hasTotal' | 'isStable'> {
  const { clocked, last, beforeLast, totalSamples, hasTotal, wereEqual, isStable } = m.regs({
    clocked: count,
    last: count,
    beforeLast: count,
    totalSamples: count,
    hasTotal: flag,
    wereEqual: flag,
    isStable: flag,
  });
  const subsample = subsampleOf(m, 'clocked_subsample', video, video.advances);
  const endsSample = video.advances.and(subsample.eq(video.lastSubsample));
  m.when(endsSample, () => clocked.next(clocked.addWrap(1)));
  m.when(video.startsLine, () => clocked.next(1));

  const isRepeat = m.name('is_repeat', clocked.eq(last).or(clocked.eq(beforeLast)));
  m.when(endsLine, () => {
    last.next(clocked);
    beforeLast.next(last);
    wereEqual.next(clocked.eq(last));
    isStable.next(isRepeat.or(wereEqual));
    hasTotal.next(true);
    m.when(isRepeat.or(hasTotal.not()), () => totalSamples.next(clocked));
  });
  m.when(video.isLocked.not(), () => {
    for (const length of [last, beforeLast]) length.next(0);
    for (const each of [hasTotal, wereEqual, isStable]) each.next(false);
  });
  const changes = endsLine.and(isRepeat).and(clocked.ne(totalSamples));
  return { totalSamples, hasTotal, isStable, changes };
}

/** A field's lines are counted from its picture to the next, which suits either kind of sync. */
function measureFields(
  m: Builder,
  video: Video,
  fields: Fields,
): Found<'f0Lines' | 'f1Lines' | 'hasF0' | 'hasF1' | 'isInterlaced' | 'hasFormat'> {
  const { lines, f0Lines, f1Lines } = m.regs({
    lines: count,
    f0Lines: count,
    f1Lines: count,
  });
  const flags = m.regs({
    hasF0: flag,
    hasF1: flag,
    followsF1: flag,
    isInterlaced: flag,
    hasFormat: flag,
  });
  const { hasF0, hasF1, followsF1, isInterlaced, hasFormat } = flags;
  const { isF1, hasPrevious } = fields;
  const completes = m.name('completes', fields.starts.and(hasPrevious));

  m.when(video.startsLine, () => lines.next(lines.addWrap(1)));
  m.when(fields.starts, () => {
    lines.next(0);
    followsF1.next(hasPrevious.and(isF1));
  });
  m.when(completes.and(isF1), () => {
    f1Lines.next(lines);
    hasF1.next(true);
  }).elseWhen(completes, () => {
    f0Lines.next(lines);
    hasF0.next(true);
  });
  m.when(fields.repeatsF0, () => hasF1.next(false));

  const looksInterlaced = m.name('looks_interlaced', isF1.or(followsF1));
  const judges = m.name('judges', video.startsLine.and(fields.isInField));
  m.when(judges, () => {
    isInterlaced.next(looksInterlaced);
    hasFormat.next(hasF0.and(hasF1.or(looksInterlaced.not())));
  });
  m.when(video.isLocked.not(), () => Object.values(flags).forEach((each) => each.next(false)));

  const changes = completes
    .and(lines.ne(mux(isF1, f1Lines, f0Lines)))
    .or(judges.and(looksInterlaced.xor(isInterlaced)));
  return { f0Lines, f1Lines, hasF0, hasF1, isInterlaced, hasFormat, changes };
}

/** The whole format, for the registers. */
export function measure(m: Builder, video: Video, fields: Fields): Measured {
  const { changes: lineChanges, ...ofLines } = measureLines(m, video, fields);
  const { changes: fieldChanges, ...ofFields } = measureFields(m, video, fields);
  const { width, hasWidth, heights } = fields;
  const changes = anyOf([fields.changes, lineChanges, fieldChanges]);
  const earlier = (name: string, value: Bool): Bool => m.delay(name, value, { reset: false });
  const isNew = earlier('has_changed', changes).or(earlier('had_format', ofFields.hasFormat).not());
  return {
    values: {
      ...ofLines,
      ...ofFields,
      width,
      hasWidth,
      f0Height: heights[0],
      f1Height: heights[1],
    },
    events: m.named({
      format: ofFields.hasFormat.and(isNew),
      stable: ofLines.isStable.xor(earlier('was_stable', ofLines.isStable)),
    }),
  };
}
