// The parallel architecture: every state's metric is a register, and all move on each clock.
import { delayLine } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, mux, pack, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { branchLatency, branchMetrics } from './branches.js';
import { stateMask } from './code-sets.js';
import { findBest } from './finder.js';
import { addCompareSelect, holdMetric, type Path } from './metrics.js';
import type { Plan } from './plan.js';
import { stagesOf, type Flow, type Step, type Tag, type Trellis } from './step.js';

/** Clocks from a step to its outcome. */
export function parallelLatency(plan: Plan): number {
  return branchLatency(plan) + 1 + summaryClocks(plan);
}

const summaryClocks = (plan: Plan): number => (plan.hasFinder ? plan.stateBits : 1);

/**
 * Ones in the low bits of a state that are still the start state's zeros, before each step. While
 * there are any, every path from an odd state loses. So only state 0 needs a starting metric, and
 * packets need no clock between them.
 */
function pinnedBits(m: Builder, plan: Plan, coming: Flow<Tag>): UInt {
  if (plan.isTailBiting) return uint(plan.stateBits).zero;
  const pinned = m.reg('pinned', uint(plan.stateBits));
  const { first, code } = coming.payload;
  m.when(coming.valid, () =>
    pinned.next(mux(first, stateMask(plan, code), pinned.shr(1).extend(pinned))),
  );
  return pinned;
}

interface Inputs {
  readonly branchOf: (register: number) => UInt;
  /** The step on the next clock, and the one on this. */
  readonly coming: Flow<Tag>;
  readonly current: Flow<Tag>;
  readonly isWalkover: Bool;
}

function stateArray(m: Builder, plan: Plan, inputs: Inputs): { metrics: UInt[]; decisions: UInt } {
  const { branchOf, coming, current, isWalkover } = inputs;
  const states = 2 ** plan.stateBits;
  const type = uint(plan.metricBits);
  const shortest = Math.min(...plan.codes.map((code) => code.constraintLength));
  // A tail-biting block starts with all metrics equal, and always has an idle clock before it.
  const clears = plan.isTailBiting ? coming.valid.and(coming.payload.first) : bool.of(false);
  const moving = m.in(m.domain.withEnable(m.name('moves', current.valid.or(clears))));

  const updates = range(states).map((state) => m.wire(`next${state}`, type));
  const metrics = updates.map((next, state) => holdMetric(moving, `metric${state}`, state, next));
  const pathOf = (register: number): Path => ({
    metric: metrics[register % states]!,
    branch: branchOf(register),
  });

  const decisions = updates.map((next, state) => {
    const even = pathOf(2 * state);
    const leavesStart = !plan.isTailBiting && state % 2 ** (shortest - 2) === 0;
    const opening = (sum: UInt): UInt =>
      mux(current.payload.first, type.of(2 ** (type.width - 1)).subWrap(even.branch), sum);
    const { metric, decision } = addCompareSelect(
      m.scope(`state${state}`),
      [even, pathOf(2 * state + 1)],
      { isWalkover },
      leavesStart ? opening : undefined,
    );
    next.set(mux(clears, 0, metric));
    return decision;
  });
  return { metrics, decisions: pack(decisions) };
}

export function parallelTrellis(m: Builder, plan: Plan, steps: Flow<Step>): Trellis {
  const { tag, received } = steps.payload;
  const shared = uint(0).zero;
  const branchOf = branchMetrics(m.scope('branch'), plan, { received, code: tag.code, shared });
  const tags = stagesOf(m, 'tag', { valid: steps.valid, payload: tag }, parallelLatency(plan));
  const [coming, current, done] = tags.slice(branchLatency(plan) - 1);

  const pinned = pinnedBits(m, plan, coming!);
  const inputs = { branchOf, coming: coming!, current: current!, isWalkover: pinned.bit(0) };
  const { metrics, decisions } = stateArray(m, plan, inputs);

  const stillPinned = m.delay('still_pinned', pinned.shr(1)).extend(pinned);
  const topBits = m.name('top_bits', pack(metrics.map((metric) => metric.msb)));
  const summary = (name: string, value: Bool): Bool =>
    delayLine(m, name, value, { depth: summaryClocks(plan) });
  const best = plan.hasFinder
    ? findBest(m.scope('finder'), metrics, (round) => ({
        isWalkover: delayLine(m, `walkover${round}`, stillPinned.bit(round), { depth: round }),
      }))
    : undefined;

  return {
    decisions: {
      valid: done!.valid.and(done!.payload.isStored),
      payload: m.delay('decisions', decisions),
    },
    outcome: {
      valid: tags.at(-1)!.valid,
      tag: tags.at(-1)!.payload,
      allHigh: summary('all_high', stillPinned.bit(0).not().and(topBits.all())),
      allLow: summary('all_low', topBits.any().not()),
      best,
    },
  };
}
