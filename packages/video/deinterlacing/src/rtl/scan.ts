// The order of work. Each step is a beat of one row of the frame, or of a row that only loads.
import { allOf, bool, mux, reg, struct, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { countUpTo } from '@ip/video';

/** What a step gives. It follows the step down the pipeline. */
export type Tag = Struct<{
  isShown: Bool;
  /** Its row is one of the current field's. */
  isKnown: Bool;
  isFirstColumn: Bool;
  isLastColumn: Bool;
  endsMissing: Bool;
  endsFrame: Bool;
}>;

export interface ScanOptions {
  readonly width: UInt;
  readonly mostWidth: number;
  /** Beats in a pixel. */
  readonly sequence: number;
  /** Rows of the current field that are needed beyond the one below a missing row: 0 or 1. */
  readonly lookahead: number;
  readonly isF1: Bool;
  readonly clear: Bool;
  readonly step: Bool;
  /** This step takes the current field's last beat. */
  readonly endsField: Bool;
}

export interface Scan {
  /** The beat's place in its row. */
  readonly address: UInt;
  readonly endsRow: Bool;
  /** The row only fills line memories. */
  readonly isPriming: Bool;
  /** The current field moves on by a row. In other rows, a stored one is copied out. */
  readonly isLoading: Bool;
  readonly isMissing: Bool;
  /** The frame is over, and steps only empty the pipeline. */
  readonly isOver: Bool;
  readonly tag: Tag;
}

/**
 * The current field moves on during each missing row, so that the row below is at hand, and during
 * the first row of F0. The field's own end tells when the frame is over, so rows are not counted.
 */
export function scanFrame(m: Builder, options: ScanOptions): Scan {
  const { width, mostWidth, sequence, lookahead, isF1, clear, step, endsField } = options;
  const beat = countUpTo(m, 'beat', sequence, { clear, step });
  const x = countUpTo(m, 'x', width, { clear, step: step.and(beat.isLast) });
  const endsRow = m.name('ends_row', beat.isLast.and(x.isLast));
  const addressType = uintUpTo(mostWidth * sequence - 1);
  let address = x.value.resize(addressType);
  if (sequence > 1) {
    const count = m.reg('address', addressType);
    m.when(clear.or(step), () => count.next(mux(clear.or(endsRow), 0, count.addWrap(1))));
    address = count;
  }

  const { hasPrimed, isTop, isCopying, isOver, loadsPastEnd } = m.regs({
    hasPrimed: reg(bool),
    isTop: reg(bool),
    isCopying: reg(bool),
    isOver: reg(bool),
    loadsPastEnd: reg(uintUpTo(lookahead + 1)),
  });
  const isPriming = hasPrimed.not().and(lookahead > 0);
  const isKnown = m.name('is_known', mux(isTop, isF1.not(), isCopying));
  const isLoading = m.name('is_loading', isCopying.or(isOver).not());
  const isShown = isPriming.or(isOver).not();
  const isMissing = m.name('is_missing', isShown.and(isKnown.not()));

  const isPastEnd = endsField.or(loadsPastEnd.ne(0));
  const hasShownAll = loadsPastEnd.eq(lookahead + 1);
  const showsAllNext = isPastEnd.and(loadsPastEnd.eq(lookahead));
  const endsFrame = allOf([endsRow, isShown, hasShownAll, isKnown.eq(isF1)]);
  const endsMissing = allOf([endsRow, isMissing, mux(isF1, showsAllNext, hasShownAll)]);

  m.when(step.and(endsRow), () => {
    hasPrimed.next(true);
    isTop.next(isPriming);
    isCopying.next(isMissing);
    isOver.next(isOver.or(endsFrame));
    m.when(isLoading.and(isPastEnd), () => loadsPastEnd.next(loadsPastEnd.addWrap(1)));
  });
  m.when(clear, () => {
    [hasPrimed, isCopying, isOver].forEach((flag) => flag.next(false));
    isTop.next(true);
    loadsPastEnd.next(0);
  });

  const flags = {
    isShown,
    isKnown,
    isFirstColumn: x.value.eq(0),
    isLastColumn: x.isLast,
    endsMissing,
    endsFrame,
  };
  const tag = struct({
    isShown: bool,
    isKnown: bool,
    isFirstColumn: bool,
    isLastColumn: bool,
    endsMissing: bool,
    endsFrame: bool,
  }).of(flags);
  return { address, endsRow, isPriming, isLoading, isMissing, isOver, tag };
}
