import { range } from '@ip/common';
import { bool, mux, typeOf, type Bool, type Builder, type Int, type UInt } from '@ip/hdl';
import { cycleCounter, stateReg, timer } from './control.js';
import type { Plan } from './plan.js';

/** The three ways in which the core's registers are restarted. */
export interface Builders {
  /** Never. */
  readonly data: Builder;
  /** By a reload alone. A reset must let a sample finish entering, or it would skew the history. */
  readonly history: Builder;
  /** By a reset or a reload. */
  readonly control: Builder;
}

/** Samples as digits of `lanes` bits, lowest first. One word takes `clocksPerSample` clocks. */
export interface SerialWords {
  /** A digit for each sample of a block, the newest first. */
  readonly digits: readonly UInt[];
  /** There are digits on this clock. */
  readonly isMoving: Bool;
  /** There will be on the next. */
  readonly willMove: Bool;
  /** They are the last of their words, or there are none. */
  readonly isEnding: Bool;
  /** They are the last of words whose result no reset has dropped. */
  readonly isComplete: Bool;
}

/** The samples for one pass through the tables. */
interface Block {
  readonly samples: readonly Int[];
  readonly starts: Bool;
  readonly isWanted: Bool;
  readonly hasRoom: Bool;
}

/** Gathers a decimator's next block while the one before it is being worked on. */
function buffered(m: Builders, size: number, sample: Int, takes: Bool, isFree: Bool): Block {
  const samples: Int[] = [];
  m.data.when(takes, () => {
    for (const age of range(size)) {
      samples.push(m.data.delay(`buffer${age}`, samples.at(-1) ?? sample, { initial: 0 }));
    }
  });

  const fills = takes.and(cycleCounter(m.control, 'bufferCount', size, takes).isLast);
  const isFull = stateReg(m.history, 'bufferIsFull', bool, false);
  const isWanted = stateReg(m.control, 'bufferIsWanted', bool, false);
  for (const flag of [isFull, isWanted]) flag.next(fills.or(flag.and(isFree.not())));
  return { samples, starts: isFull.and(isFree), isWanted, hasRoom: isFull.not().or(isFree) };
}

/** Takes `sample` on each clock that `takes` is high, which needs `hasRoom`. */
export function serialiser(
  m: Builders,
  plan: Plan,
  sample: Int,
  takes: Bool,
): SerialWords & { hasRoom: Bool } {
  const { clocksPerSample, interpolation, decimation } = plan.config;
  const starts = m.data.wire('passStarts', bool);
  const isEnding = timer(m.history, 'pass', clocksPerSample, starts);
  const isFree =
    interpolation > clocksPerSample ? timer(m.history, 'outputs', interpolation, starts) : isEnding;

  const block = plan.isBuffered
    ? buffered(m, decimation, sample, takes, isFree)
    : { samples: [sample], starts: takes, isWanted: bool.of(true), hasRoom: isFree };
  starts.set(block.starts);

  const { willMove } = m.data.named({ willMove: starts.or(isEnding.not()) });
  const isMoving = stateReg(m.history, 'isMoving', bool, false);
  const isWanted = stateReg(m.control, 'passIsWanted', bool, false);
  isMoving.next(willMove);
  isWanted.next(mux(isEnding, starts.and(block.isWanted), isWanted));

  const digits = block.samples.map((value, age) => {
    const rest = m.data.reg(`serialiser${age}`, typeOf(value), { initial: 0 });
    const shifted = rest.shr(plan.lanes).extend(rest);
    m.data.when(willMove, () => rest.next(mux(isEnding, value, shifted)));
    return rest.resize(plan.lanes).bits;
  });
  const isComplete = isEnding.and(isWanted);
  return { digits, isMoving, willMove, isEnding, isComplete, hasRoom: block.hasRoom };
}
