import { delayLines } from '@ip/blocks';
import { range } from '@ip/common';
import { mux, type Builder, type Int } from '@ip/hdl';
import { isRamDelay, ramStyle } from './plan.js';
import { ringStore } from './ring-store.js';
import { shiftStore } from './shift-store.js';
import { delayStart, historyStart, type Store, type StoreContext } from './store.js';
import { lookUp, lookUpFlag, pick, valuesIn, type Table } from './tables.js';

/**
 * The samples of the channel in hand, newest first. As each slot begins, its channel's samples
 * come back from the delay lines, moved along by as many as have arrived since its last job.
 */
function slidingWindow(
  m: Builder,
  { plan, sequencer }: StoreContext,
  fresh: readonly Int[],
  length: number,
  entering: readonly number[],
): Int[] {
  const { config, stages } = plan;
  const { valid, step, round } = sequencer.issues[stages.arrivals]!;
  const { type } = fresh[0]!;
  const { load } = m.named({ load: valid.and(step.eq(0)) });
  const window = range(length).map((age) => m.reg(`age${age}`, type, historyStart(config)));

  const depth = config.source.perWire - 1;
  const staying = window.slice(0, length - Math.min(...entering));
  const earlier = delayLines<Int>(m, 'others', staying, {
    depth,
    enable: load,
    ram: isRamDelay(config, depth),
    style: ramStyle(config, depth * type.width),
    start: delayStart(config),
  });

  m.when(load, () =>
    window.forEach((sample, age) =>
      sample.next(
        pick(round, entering, (count) => (age < count ? fresh[age]! : earlier[age - count]!)),
      ),
    ),
  );
  return window;
}

/** Windows of registers. Values come a clock after the window loads, before any register. */
const windowStore: Store = (m, context, wires, ages) => {
  const { schedule, stages, arrivalsInRam } = context.plan;
  const length = 1 + ages.flatMap(valuesIn).reduce((a, b) => Math.max(a, b));
  const entering = range(schedule.rounds).map((round) =>
    Math.min(schedule.advance(round - 1), length),
  );
  const count = Math.max(...entering);

  const waiting = m.scope('waiting');
  const newestAges = range(count).map((age) => schedule.tabulate(() => age));
  const fresh = arrivalsInRam
    ? ringStore(waiting, context, wires, newestAges)
    : shiftStore(waiting, context, wires, count);

  const issue = context.sequencer.issues[stages.arrivals + 1]!;
  return fresh.map((samples, group) => {
    const window = slidingWindow(m.scope(`window${group}`), context, samples, length, entering);
    return ages.map((table) => lookUp(table, issue, (age) => window[age]!));
  });
};

/** What one operand takes from the history. */
export interface Read {
  readonly ages: Table<number>;
  /** The moments at which it must be zero instead. */
  readonly zeroes: Table<boolean>;
}

/** For each output group, the value of each read, at the pipeline stage of the operands. */
export function history(
  m: Builder,
  context: StoreContext,
  wires: readonly Int[],
  reads: readonly Read[],
): Int[][] {
  const { history: kind, stages } = context.plan;
  const ages = reads.map((read) => read.ages);
  const values = (kind === 'ring' ? ringStore : windowStore)(m, context, wires, ages);
  if (kind === 'window' && stages.operands === stages.arrivals + 1) return values;

  const issue = context.sequencer.issues[stages.operands - 1]!;
  const zeroes = reads.map((read) => lookUpFlag(read.zeroes, issue));
  return values.map((operands, group) =>
    operands.map((operand, index) =>
      m.delay(`operand${group}_${index}`, mux(zeroes[index]!, 0, operand)),
    ),
  );
}
