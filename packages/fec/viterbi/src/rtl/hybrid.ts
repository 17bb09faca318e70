// The hybrid architecture: a few butterflies work through the states, over the beats of a step.
import { clog2, range } from '@ip/common';
import { bool, concat, mux, pack, reg, struct, uint, vec } from '@ip/hdl';
import type { Builder, UInt } from '@ip/hdl';
import { branchLatency, branchMetrics } from './branches.js';
import { stateMask } from './code-sets.js';
import { summarise, summaryLatency, type Beat } from './hybrid-summary.js';
import { metricStore } from './metric-store.js';
import { addCompareSelect, holdMetric, type Path } from './metrics.js';
import type { Plan } from './plan.js';
import { sample, stagesOf, type Flow, type Step, type Trellis } from './step.js';

const beatBits = (plan: Plan): number => plan.stateBits - 1 - clog2(plan.acsUnits);

/** Clocks from a step to its outcome. */
export function hybridLatency(plan: Plan): number {
  return 2 ** beatBits(plan) + branchLatency(plan) + 1 + summaryLatency(plan);
}

/** The beats of each step, from the clock after it. */
function sequencer(m: Builder, plan: Plan, steps: Flow<Step>): Flow<Beat> {
  const longest = Math.max(...plan.codes.map((code) => code.constraintLength));
  const { running, index, turn, earlySteps } = m.regs({
    running: reg(bool, { reset: false }),
    index: reg(uint(beatBits(plan)), { reset: 0 }),
    turn: reg(bool, { reset: false }),
    earlySteps: reg(uint(longest - 1)),
  });
  const { tag } = steps.payload;
  const isLast = m.name('is_last', index.all());
  m.when(running, () => index.next(index.addWrap(1)));
  running.next(steps.valid.or(running.and(isLast.not())));
  m.when(steps.valid, () => {
    turn.next(turn.not());
    earlySteps.next(mux(tag.first, earlySteps.type.max, earlySteps.shr(1).extend(earlySteps)));
  });

  const flags = { isFirst: bool, isLast: bool, turn: bool, isEarly: bool, isStored: bool };
  const payload = struct({ index: index.type, ...flags }).of({
    index,
    isFirst: m.delay('is_first', steps.valid, { reset: false }),
    isLast,
    turn,
    isEarly: earlySteps.bit(0),
    isStored: sample(m, 'is_stored', steps.valid, tag.isStored),
  });
  return { valid: running, payload };
}

/** The stored metrics or, on a packet's first step, those that it starts with. */
function operands(m: Builder, plan: Plan, step: Step, beat: Beat, stored: UInt[]): UInt[] {
  const { tag, start } = step;
  const mask = stateMask(plan, tag.code);
  return stored.map((metric, offset) => {
    const state = concat(beat.index, uint(clog2(stored.length)).of(offset));
    const isStart = m.name(`is_start${offset}`, state.xor(start.state).and(mask).eq(0));
    const operand = mux(tag.first, mux(isStart, start.metric, 0), metric);
    return holdMetric(m, `operand${offset}`, offset, operand);
  });
}

/** Gathers beats' decisions into words of `plan.wordStates` for each half of the trellis. */
function survivorWords(m: Builder, plan: Plan, beats: Flow<Beat>, halves: UInt[]): Flow<UInt> {
  const beatsInWord = plan.wordStates / plan.acsUnits;
  const gathered = halves.map((decisions, half) => {
    const word = m.reg(`decisions${half}`, uint(plan.wordStates));
    word.next(concat(decisions, word.shr(plan.acsUnits)));
    return word;
  });
  const { index, isStored } = beats.payload;
  const isWhole = index.truncate(clog2(beatsInWord)).all();
  return { valid: beats.valid.and(isStored).and(isWhole), payload: pack(gathered) };
}

export function hybridTrellis(m: Builder, plan: Plan, steps: Flow<Step>): Trellis {
  const units = plan.acsUnits;
  const issued = sequencer(m.scope('beat'), plan, steps);
  const stages = stagesOf(m, 'beat', issued, branchLatency(plan) + 1);
  const [reading, loading, adding, writing] = stages.slice(-4);

  // Steps overlap in the pipeline, so each part keeps the step that it is working on.
  const issuing = sample(m, 'issuing', steps.valid, steps.payload);
  const working = sample(m, 'working', reading!.payload.isFirst, issuing);
  const finishing = sample(m, 'finishing', loading!.payload.isLast, working.tag);

  const branchOf = branchMetrics(m.scope('branch'), plan, {
    received: issuing.received,
    code: issuing.tag.code,
    shared: issued.payload.index.shl(clog2(2 * units)),
  });
  const word = vec(uint(plan.metricBits), units);
  const { lower, upper } = m.wires({ lower: word, upper: word });
  const stored = metricStore(
    m.scope('metrics'),
    { beat: reading!.payload.index, turn: reading!.payload.turn },
    {
      valid: writing!.valid,
      beat: writing!.payload.index,
      turn: writing!.payload.turn,
      lower,
      upper,
    },
  );
  const metrics = operands(m, plan, working, loading!.payload, stored);

  const halves = [0, 1].map((bit) =>
    range(units).map((unit) => {
      const pathOf = (offset: number): Path => ({
        metric: metrics[offset]!,
        branch: branchOf(bit * 2 ** plan.stateBits + offset),
      });
      const acs = m.scope(`unit${unit}_for${bit}`);
      const paths = [pathOf(2 * unit), pathOf(2 * unit + 1)] as const;
      const survivor = addCompareSelect(acs, paths, { isUnsigned: adding!.payload.isEarly });
      return {
        ...survivor,
        metric: holdMetric(acs, 'metric', bit * units + unit, survivor.metric),
      };
    }),
  );
  const results = halves.flat().map(({ metric }) => metric);
  lower.set(results.slice(0, units));
  upper.set(results.slice(units));

  const decisions = halves.map((half) => pack(half.map(({ decision }) => decision)));
  return {
    decisions: survivorWords(m, plan, writing!, decisions),
    outcome: { ...summarise(m.scope('finder'), plan, writing!, results), tag: finishing },
  };
}
