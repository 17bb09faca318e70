import { delayLine } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, concat, pack, type Bool, type Builder, type Struct, type UInt } from '@ip/hdl';
import { findBest } from './finder.js';
import { beats, holdMetric } from './metrics.js';
import type { Plan } from './plan.js';
import { stagesOf, type Flow, type Outcome } from './step.js';

/** One clock's share of a hybrid step. `isEarly` marks the steps that a start metric can sway. */
export type Beat = Struct<
  { index: UInt } & Record<'isFirst' | 'isLast' | 'turn' | 'isEarly' | 'isStored', Bool>
>;

/** Clocks from the metrics of a step's last beat to its outcome. */
export function summaryLatency(plan: Plan): number {
  return clog2(2 * plan.acsUnits) + 1;
}

/** Sums up a step from its beats' `metrics`: those of the lower states, then of the upper. */
export function summarise(
  m: Builder,
  plan: Plan,
  written: Flow<Beat>,
  metrics: readonly UInt[],
): Omit<Outcome, 'tag'> {
  const rounds = summaryLatency(plan) - 1;
  const stages = stagesOf(m, 'beat', written, rounds);
  const { valid, payload: beat } = stages[rounds]!;
  const winner = findBest(m, metrics, (round) => ({ isUnsigned: stages[round]!.payload.isEarly }));

  const topBits = m.name('top_bits', pack(metrics.map((metric) => metric.msb)));
  const throughout = (name: string, holds: Bool): Bool => {
    const soFar = m.reg(name, bool);
    const inBeat = delayLine(m, `${name}_in_beat`, holds, { depth: rounds });
    soFar.next(inBeat.and(beat.isFirst.or(soFar)));
    return soFar;
  };

  // Beats do not come in order of state, so a lowest bit makes the lower half win ties.
  const isUpper = winner.state.msb;
  const rank = concat(winner.metric, isUpper.not());
  const takesLead = m.wire('takes_lead', bool);
  const leading = m.in(m.domain.withEnable(takesLead));
  const bestRank = holdMetric(leading, 'best_rank', 0, rank);
  const state = concat(isUpper, beat.index, winner.state.truncate(rounds - 1));
  takesLead.set(beat.isFirst.or(beats(rank, bestRank, { isUnsigned: beat.isEarly })));

  return {
    valid: m.delay('done', valid.and(beat.isLast), { reset: false }),
    allHigh: throughout('all_high', topBits.all()),
    allLow: throughout('all_low', topBits.any().not()),
    best: {
      metric: bestRank.shr(1),
      state: leading.delay('best_state', state),
    },
  };
}
