import { bool, mux, reg, type Bool, type Builder, type UInt } from '@ip/hdl';
import { lineIndex, lineNumber, totalLines, type VideoTiming } from '@ip/raster';
import type { Plan } from './plan.js';

/** Which line the raster is on. */
export interface LineCounter {
  /** What `vid_ln` shows. */
  readonly number: UInt;
  /** The last before F0's picture. */
  readonly isLastLine: Bool;
  /** It is this line of the frame, counted from 1 at the top of F0's picture. */
  readonly isAt: (count: UInt) => Bool;
  /** The line after it has this number. */
  readonly precedes: (number: UInt) => Bool;
}

export interface Steps {
  readonly endsLine: Bool;
  readonly restarts: Bool;
}

/** With one mode every line of note has a known number, so the number is all there is to count. */
export function fixedLineCounter(
  m: Builder,
  mode: VideoTiming,
  plan: Plan,
  { endsLine, restarts }: Steps,
): LineCounter {
  const number = m.reg('number', plan.total.type);
  const lines = totalLines(mode);
  const isBefore = (index: number): Bool =>
    number.eq(lineNumber(mode, (index + lines - 1) % lines));
  m.when(endsLine, () => {
    number.next(
      mux(number.eq(plan.highestNumber), plan.countsFromOne.bits.extend(number), number.addWrap(1)),
    );
    m.when(restarts, () => number.next(plan.leadInNumber));
  });
  return {
    number,
    isLastLine: isBefore(0),
    isAt: (count) => isBefore(Number(count.constant)),
    precedes: (line) => isBefore(lineIndex(mode, Number(line.constant))),
  };
}

/** A restart may come with a new plan, so the lead-in is a flag and not a count taken from that. */
export function lineCounter(m: Builder, plan: Plan, { endsLine, restarts }: Steps): LineCounter {
  const { y, number, isLeadIn } = m.regs({
    y: reg(plan.total.type),
    number: reg(plan.total.type),
    isLeadIn: reg(bool),
  });
  const lowest = plan.countsFromOne.bits.extend(number);
  const following = mux(number.eq(plan.highestNumber), lowest, number.addWrap(1));
  const { isLastLine, nextNumber } = m.named({
    isLastLine: isLeadIn.or(y.eq(plan.total)),
    nextNumber: mux(isLeadIn, plan.activePictureLine, following),
  });
  m.when(endsLine, () => {
    y.next(mux(restarts, 0, mux(isLastLine, 1, y.addWrap(1))));
    number.next(nextNumber);
    isLeadIn.next(restarts);
  });
  return {
    number: mux(isLeadIn, plan.leadInNumber, number),
    isLastLine,
    isAt: (count) => y.eq(count),
    precedes: (line) => nextNumber.eq(line),
  };
}
