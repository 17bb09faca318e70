// From decisions and outcomes to decoded bits, which come out newest first.
import { counter, fifo, streamOf, type RamWrite, type Stream } from '@ip/blocks';
import { bool, mux, reg, typeOf, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Plan } from './plan.js';
import { predecessor } from './ring.js';
import { scheduler, type Job } from './scheduler.js';
import type { Flow, Trellis } from './step.js';
import { tracer, type Trace } from './tracer.js';

/** Half of it is kept for the jobs of steps that are already in the pipeline. */
export const queueDepth = 64;

function jobQueue(m: Builder, plan: Plan, flow: Flow<Job>): { jobs: Stream<Job>; hasRoom: Bool } {
  const offered = streamOf(m, 'offered', flow);
  m.assert(offered.ready.or(offered.valid.not()), 'a traceback was lost');
  // Without packets, each traceback is over when the next is due.
  if (plan.isContinuous) return { jobs: offered, hasRoom: bool.of(true) };

  const { output, level } = fifo(m, 'queue', offered, { depth: queueDepth, style: 'block' });
  const hasRoom = level.shr(Math.log2(queueDepth / 2)).eq(0);
  return { jobs: output, hasRoom: m.delay('has_room', hasRoom, { reset: true }) };
}

/**
 * Runs the part of each sliding traceback that gives no bits, and passes on the rest, so that two
 * tracers together decode a bit a clock. A final traceback only passes through.
 */
function converge(
  m: Builder,
  plan: Plan,
  jobs: Stream<Job>,
  survivors: RamWrite<UInt>,
): Stream<Job> {
  const { isHeld, held } = m.regs({
    isHeld: reg(bool, { reset: false }),
    held: reg(typeOf(jobs.payload)),
  });
  const moves = m.wire('moves', bool);
  const taken = streamOf(m, 'taken', jobs);
  jobs.ready.set(taken.ready.and(moves));

  const { valid, payload, state, origin } = tracer(m.in(m.domain.withEnable(moves)), plan, {
    jobs: taken,
    countOf: ({ isFinal, count }) => mux(isFinal, 1, count),
    survivors,
  });
  const { job, isLast } = payload;
  const isDone = valid.and(isLast);
  moves.set(plan.isContinuous ? true : isDone.and(isHeld).not());

  const rest = streamOf<Job>(m, 'rest', { valid: isHeld, payload: held });
  isHeld.next(mux(isHeld, rest.ready.not(), isDone));
  m.when(isHeld.not(), () => {
    const address = mux(job.isFinal, job.address, predecessor(job.address, plan.ring));
    held.next(job.with({ address, state: mux(job.isFinal, state, origin) }));
  });
  return rest;
}

export function traceback(
  m: Builder,
  plan: Plan,
  { decisions, outcome }: Trellis,
): { trace: Trace; hasRoom: Bool } {
  const words = (plan.ring * 2 ** plan.stateBits) / decisions.payload.width;
  const { valid: enable, payload: data } = decisions;
  const address = counter(m, 'write_address', { modulus: words, enable }).value;
  const survivors = { address, data, enable, domain: m.domain };

  const { jobs, hasRoom } = jobQueue(m, plan, scheduler(m.scope('schedule'), plan, outcome));
  const trace = tracer(m.scope('decode'), plan, {
    jobs: plan.tracers === 2 ? converge(m.scope('converge'), plan, jobs, survivors) : jobs,
    countOf: ({ count }) => count,
    survivors,
  });
  return { trace, hasRoom };
}
