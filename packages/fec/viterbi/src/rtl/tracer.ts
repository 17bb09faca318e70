// One traceback engine: a step a clock, with no gap between jobs.
//
// Going back a step shifts one decision into the low end of the state, so all but the lowest bits
// are known ahead. The RAM is addressed two steps ahead and its word narrowed to two decisions one
// step ahead, which leaves only a two-way choice in the loop.
import { simpleRam, type RamWrite, type Stream } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { bool, concat, mux, reg, select, struct, typeOf, uint } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { Plan } from './plan.js';
import { predecessor } from './ring.js';
import type { Job } from './scheduler.js';
import { stagesOf, type Flow } from './step.js';

/** A step of a job, whose `address` is this step's. `isTop` marks the first that is not skipped. */
export type Visit = Struct<{ job: Job } & Record<'isFirst' | 'isKept' | 'isTop' | 'isLast', Bool>>;

export interface Trace extends Flow<Visit> {
  /** The state that the step led to, and the one that it came from. */
  readonly state: UInt;
  readonly origin: UInt;
}

/** Clocks from the edge that takes a job to its first visit. */
export const tracerLatency = 3;

function walk(m: Builder, plan: Plan, jobs: Stream<Job>, countOf: (job: Job) => UInt): Flow<Visit> {
  const offered = jobs.payload;
  const count = countOf(offered);
  const { isActive, isFree, isFirst, isKept, isTop, job, address, left, skip } = m.regs({
    isActive: reg(bool, { reset: false }),
    // Idle, or on a job's last step.
    isFree: reg(bool, { reset: true }),
    isFirst: reg(bool),
    isKept: reg(bool),
    isTop: reg(bool),
    job: reg(typeOf(offered)),
    address: reg(offered.address.type),
    left: reg(count.type),
    skip: reg(offered.skip.type),
  });
  jobs.ready.set(isFree);
  isFirst.next(isFree);

  m.when(isFree, () => {
    isActive.next(jobs.valid);
    isFree.next(jobs.valid.not().or(count.eq(1)));
    job.next(offered);
    address.next(offered.address);
    left.next(count);
    skip.next(offered.skip);
    isKept.next(offered.skip.eq(0));
    isTop.next(offered.skip.eq(0));
  }).otherwise(() => {
    const endsSkip = m.name('ends_skip', isKept.not().and(skip.eq(1)));
    isFree.next(left.eq(2));
    address.next(predecessor(address, plan.ring));
    left.next(left.subWrap(1));
    if (skip.width > 0) skip.next(skip.subWrap(1));
    isKept.next(isKept.or(endsSkip));
    isTop.next(endsSkip);
  });

  const flags = { isFirst: bool, isKept: bool, isTop: bool, isLast: bool };
  const payload = struct({ job: typeOf(offered), ...flags }).of({
    job: job.with({ address }),
    isFirst,
    isKept: skip.width > 0 ? isKept : true,
    isTop: skip.width > 0 ? isTop : isFirst,
    isLast: isFree,
  });
  return { valid: isActive, payload };
}

export interface TracerInputs {
  readonly jobs: Stream<Job>;
  readonly countOf: (job: Job) => UInt;
  /** Each tracer keeps its own copy of the survivors, since a RAM has one read port. */
  readonly survivors: RamWrite<UInt>;
}

export function tracer(m: Builder, plan: Plan, { jobs, countOf, survivors }: TracerInputs): Trace {
  const visits = walk(m, plan, jobs, countOf);
  const [reading, narrowing, choosing] = stagesOf(m, 'visit', visits, tracerLatency - 1);
  const top = plan.stateBits - 1;
  const inWord = clog2(plan.wordStates);

  const { state, pair, upper } = m.regs({
    state: reg(uint(plan.stateBits)),
    pair: reg(uint(2)),
    // All but the lowest bit of the state at the narrowing stage.
    upper: reg(uint(top)),
  });
  const origin = m.name(
    'origin',
    concat(state.truncate(top), select(state.truncate(1), pair.toBools())),
  );
  const { job, isFirst } = narrowing!.payload;
  const lowest = m.name('lowest', mux(isFirst, job.state.bit(0), origin.bit(0)));
  state.next(concat(upper, lowest));

  const start = reading!.payload.job.state;
  const shifted = concat(upper.truncate(top - 1), lowest);
  const ahead = m.name('ahead', mux(reading!.payload.isFirst, start.shr(1), shifted));
  upper.next(ahead);

  const page = ahead.slice(top - 2, inWord - 1);
  const word = simpleRam(m, 'survivors', {
    depth: plan.ring * 2 ** page.width,
    write: survivors,
    read: { address: concat(reading!.payload.job.address, page), enable: reading!.valid },
    style: 'block',
  });
  const pairs = range(plan.wordStates).map((index) => word.slice(2 * index + 1, 2 * index));
  pair.next(select(concat(upper.msb, upper.truncate(inWord - 1)), pairs));

  return { ...choosing!, state, origin };
}
