import { counter, type Counter } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, mux, reg, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Plan } from './plan.js';

/** What travels down the pipeline beside the bits of a pass. */
export interface Marks {
  /** No bit is here: it is the clock between two passes, or the core is idle. Carries clear. */
  readonly isGap: Bool;
  /** The pass starts a sum, and the pass ends one. */
  readonly isFirst: Bool;
  readonly isLast: Bool;
  /** With serial I/O, the pass works on the imaginary part of the result. */
  readonly isImaginary: Bool;
  /** This bit is worth half of the output's lowest, and the sum is to be rounded. */
  readonly isHalf: Bool;
}

export interface Sequencer {
  /** A sample may start on this clock. */
  readonly isFree: Bool;
  readonly pass: UInt;
  /** Bits of the samples are leaving the tap array, and this is the top one. */
  readonly isShifting: Bool;
  readonly isTopBit: Bool;
  /** The last pass for this sample, in which every sample moves on by one tap. */
  readonly isAdvancing: Bool;
  /** By the number of clocks after the tap array. */
  readonly stages: readonly Marks[];
}

/** A mark that never changes needs no register, and so folds away the logic that it steers. */
function delayedMarks(m: Builder, marks: Marks): Marks {
  const delayed = (name: keyof Marks): Bool =>
    marks[name].constant === undefined ? m.delay(name, marks[name]) : marks[name];
  return {
    isGap: m.delay('isGap', marks.isGap, { reset: true }),
    isFirst: delayed('isFirst'),
    isLast: delayed('isLast'),
    isImaginary: delayed('isImaginary'),
    isHalf: delayed('isHalf'),
  };
}

type PassState = Pick<Sequencer, 'pass' | 'isAdvancing'> & Omit<Marks, 'isGap' | 'isHalf'>;

/** Counts passes and, with serial I/O, the two parts of a result. */
function passCounters(m: Builder, plan: Plan, passEnds: Bool): PassState {
  const { config, passes, accumulates } = plan;
  const countPasses = (enable: Bool): Counter => counter(m, 'pass', { modulus: passes, enable });
  const countParts = (enable: Bool): Counter =>
    counter(m, 'part', { modulus: config.beats, enable });
  // A multi-cycle filter ends one part's sum before it starts the other; the rest alternate.
  const isPartOuter = config.filterType === 'multiCycle';
  const inner = (isPartOuter ? countPasses : countParts)(passEnds);
  const outer = (isPartOuter ? countParts : countPasses)(passEnds.and(inner.isLast));
  const [pass, part] = isPartOuter ? [inner, outer] : [outer, inner];

  // A decimator makes one pass for each input, and its very first input ends a sum.
  const isDecimator = config.filterType === 'decimation';
  const [first, last] = isDecimator ? [1, 0] : [0, passes - 1];
  return {
    pass: pass.value,
    isAdvancing: part.isLast.and(isDecimator ? true : pass.isLast),
    isFirst: accumulates ? pass.value.eq(first) : bool.of(true),
    isLast: accumulates ? pass.value.eq(last) : bool.of(true),
    isImaginary: config.beats === 1 ? bool.of(false) : part.isLast,
  };
}

/** Runs the passes for a sample after `start`. Each has a clock for every bit of the sum, and a gap. */
export function sequencer(m: Builder, plan: Plan, start: Bool): Sequencer {
  const { dataWidth, fullWidth, droppedBits, rounding } = plan.config;
  const { isGap, isShifting } = m.regs({
    isGap: reg(bool, { reset: true }),
    isShifting: reg(bool, { reset: false }),
  });
  const bit = counter(m, 'bit_index', { modulus: 2 ** clog2(fullWidth), clear: isGap }).value;
  const isTopBit = m.delay('isTopBit', bit.eq(dataWidth - 2), { reset: false });
  const passEnds = m.delay('passEnds', bit.eq(fullWidth - 2), { reset: false });
  const { pass, isAdvancing, ...marks } = passCounters(m, plan, passEnds);

  let isMidSample = bool.of(false);
  if (isAdvancing.constant === undefined) {
    isMidSample = m.delay('isMidSample', passEnds.and(isAdvancing.not()), { reset: false });
  }
  const { passStarts } = m.named({ passStarts: start.or(isMidSample) });
  isGap.next(mux(passStarts, false, isGap.or(passEnds)));
  isShifting.next(passStarts.or(isShifting.and(isTopBit.not())));

  const isRounded = rounding === 'nearest' && droppedBits > 0;
  const isHalf = isRounded ? bit.eq(droppedBits - 1) : bool.of(false);
  const stages: Marks[] = [{ ...marks, isGap, isHalf }];
  for (let stage = 1; stage <= plan.sumStage + 1; stage++) {
    stages.push(delayedMarks(m.scope(`stage${stage}`), stages.at(-1)!));
  }
  return { isFree: isGap.and(isMidSample.not()), pass, isShifting, isTopBit, isAdvancing, stages };
}
