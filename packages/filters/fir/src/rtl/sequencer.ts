import { counter } from '@ip/blocks';
import { range } from '@ip/common';
import { mux, sint, type Bool, type Builder, type SInt, type UInt } from '@ip/hdl';
import type { Arrivals } from './intake.js';
import type { Plan } from './plan.js';
import { pick, signedWidthOf, type Position } from './tables.js';

/** One step of a job, as some stage of the pipeline sees it. */
export interface Issue extends Position {
  readonly valid: Bool;
  /** The channel's turn on its output wire. */
  readonly slot: UInt;
}

export interface Sequencer {
  /** By pipeline stage. Synthesis sees only the copies that are used. */
  readonly issues: readonly Issue[];
  /** Samples on a wire that are newer than the job's newest frame; below 0 while it is awaited. */
  readonly backlog: SInt;
  readonly endsJob: Bool;
}

/** Starts each job as soon as its samples are in, and counts through its slots and steps. */
export function sequencer(m: Builder, plan: Plan, { write }: Arrivals): Sequencer {
  const { schedule, config, stages } = plan;
  const { sink, source } = config;
  const advances = range(schedule.rounds).map((round) => schedule.advance(round) * sink.perWire);
  const awaited = (schedule.newest(0) + 1) * sink.perWire;
  const most = schedule.backlog(source.perWire * schedule.steps - 1).max;

  const type = sint(signedWidthOf([most, -awaited, -Math.max(...advances)]));
  const backlog = m.reg('backlog', type, { reset: -awaited });
  const { running } = m.named({ running: backlog.ge(0) });

  const step = counter(m, 'step', { modulus: schedule.steps, enable: running });
  const { endsSlot } = m.named({ endsSlot: running.and(step.isLast) });
  const slot = counter(m, 'slot', { modulus: source.perWire, enable: endsSlot });
  const { endsJob } = m.named({ endsJob: endsSlot.and(slot.isLast) });
  const round = counter(m, 'round', { modulus: schedule.rounds, enable: endsJob });

  const wrapped = (value: number): SInt => type.of(type.wrap(BigInt(value)));
  const changeWith = (arriving: number): SInt => {
    const atEnd = pick(round.value, advances, (advance) => wrapped(arriving - advance));
    return mux(endsJob, atEnd, wrapped(arriving));
  };
  backlog.next(backlog.addWrap(mux(write, changeWith(sink.lanes), changeWith(0))));

  const issues: Issue[] = [
    { valid: running, round: round.value, step: step.value, slot: slot.value },
  ];
  for (let stage = 1; stage <= stages.result; stage++) {
    const earlier = issues.at(-1)!;
    // From the accumulator on, only a slot's last step carries anything.
    const isComplete = stage === stages.sum + 1 ? earlier.step.eq(schedule.steps - 1) : true;
    issues.push({
      valid: m.delay(`stage${stage}_valid`, earlier.valid.and(isComplete), { reset: false }),
      round: m.delay(`stage${stage}_round`, earlier.round),
      step: m.delay(`stage${stage}_step`, earlier.step),
      slot: m.delay(`stage${stage}_slot`, earlier.slot),
    });
  }
  return { issues, backlog, endsJob };
}
