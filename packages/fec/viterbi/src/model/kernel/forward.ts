import { range } from '@ip/common';
import { outputTable } from '@ip/trellis';
import { after, i32, select, v128, whileLoop } from '@ip/wasm';
import type { I32, Local, ModuleBuilder, Statement, V128 } from '@ip/wasm';
import { reduceInto, spreadFirst } from './lanes.js';
import type { Plan } from './layout.js';
import { scoresOf, Step } from './scores.js';

/** A place in memory: a variable, and a constant that the instruction adds. */
type Address = readonly [base: I32, offset: number];

/** Stores a bit of each lane, for vectors that are in the order of places. */
function storeDecisions({ arrangement }: Plan, [at, offset]: Address, vectors: V128[]): Statement {
  const width = Math.min(arrangement.lanes.count, arrangement.states / 2);
  const fields = vectors.map((vector) => arrangement.lanes.ops.bitmask(vector));
  if (width >= 8) {
    const store = width === 16 ? i32.store16 : i32.store8;
    return fields.map((field, index) => store(at, field, offset + (index * width) / 8));
  }
  return range(fields.length / 2).map((byte) => {
    const low = i32.and(fields[2 * byte]!, i32.const(2 ** width - 1));
    const high = i32.shl(fields[2 * byte + 1]!, i32.const(width));
    return i32.store8(at, i32.or(low, high), offset + byte);
  });
}

function addCompareSelect(
  plan: Plan,
  step: Step,
  metrics: Local<'v128'>[],
  at: Address,
): Statement {
  const { arrangement, code } = plan;
  const { groups, states, lanes } = arrangement;
  const words = outputTable(code);
  const scores = scoresOf(plan, step);

  const survivors = (group: number, bit: number): { metric: V128; isEven: V128 } => {
    const [viaEven, viaOdd] = [group, groups + group].map((vector) => {
      const before = arrangement.mirror(arrangement.slotsOf(vector)[0]!);
      return step.keep(lanes.ops.add(metrics[vector]!, scores(words[bit * states + before]!)));
    });
    const metric = step.keep(lanes.ops.maxU(viaEven!, viaOdd!));
    return { metric, isEven: lanes.ops.eq(metric, viaEven!) };
  };
  const results = range(groups).map((group) => [survivors(group, 0), survivors(group, 1)]);

  const interleaved = metrics.map((metric, vector) => {
    const slots = arrangement.slotsOf(vector);
    const [zero, one] = results[Math.floor(slots[0]! / 2 / lanes.count)]!;
    const picks = slots.map((slot) => (slot & 1) * lanes.count + ((slot >> 1) % lanes.count));
    return metric.set(lanes.ops.shuffle(zero!.metric, one!.metric, picks));
  });
  const decisions = [0, 1].flatMap((bit) => results.map((pair) => pair[bit]!.isEven));
  return [step.statements, storeDecisions(plan, at, decisions), interleaved];
}

/** The steps that lanes can take after their least metric was brought to 0. */
function safeSteps({ config, arrangement }: Plan): number {
  const growth = config.maxOutputs * (2 ** config.softBits - 1);
  return Math.floor(arrangement.lanes.max / growth) - arrangement.stateBits;
}

/** `forward(first step of the batch, step to write, count)` returns what it took off each metric. */
export function defineForward(module: ModuleBuilder, plan: Plan): void {
  const { layout, arrangement, config, code } = plan;
  const { lanes, groups, decisionBytes } = arrangement;
  const inputBytes = config.fields * lanes.bytes;
  const zero = i32.const(0);

  const signature = { export: 'forward', params: ['i32', 'i32', 'i32'], result: 'i32' } as const;
  module.func(signature, ([input, at, left], local) => {
    const metrics = range(2 * groups).map(() => local('v128'));
    const masks = code.polynomials.map(() => local('v128'));
    const [run, taken, least] = [local('i32'), local('i32'), local('v128')];
    const most = i32.const(safeSteps(plan));

    const oneStep = (ahead: number): Statement => {
      const step = new Step(local, input, ahead * inputBytes, masks);
      return addCompareSelect(plan, step, metrics, [at, layout.decisions + ahead * decisionBytes]);
    };
    const stepsBy = (count: number): Statement =>
      whileLoop(i32.geU(run, i32.const(count)), [
        range(count).map(oneStep),
        input.set(i32.add(input, i32.const(count * inputBytes))),
        at.set(i32.add(at, i32.const(count * decisionBytes))),
        run.set(i32.sub(run, i32.const(count))),
      ]);
    // Where the metrics fit in registers, the loop's own work is worth sharing among steps.
    const steps = groups <= 2 ? [stepsBy(6), stepsBy(1)] : stepsBy(1);
    const subtractLeast = [
      reduceInto(least, metrics, lanes.ops.minU, lanes),
      taken.set(i32.add(taken, lanes.first(least))),
      least.set(spreadFirst(least, lanes)),
      metrics.map((metric) => metric.set(lanes.ops.sub(metric, least))),
    ];
    const body = [
      input.set(i32.mul(input, i32.const(inputBytes))),
      at.set(i32.mul(at, i32.const(decisionBytes))),
      masks.map((mask, index) => mask.set(v128.load(zero, layout.masks + 16 * index))),
      metrics.map((metric, index) => metric.set(v128.load(zero, layout.metrics + 16 * index))),
      whileLoop(left, [
        run.set(select(i32.ltU(left, most), left, most)),
        left.set(i32.sub(left, run)),
        steps,
        subtractLeast,
      ]),
      metrics.map((metric, index) => v128.store(zero, metric, layout.metrics + 16 * index)),
    ];
    return after(body, taken);
  });
}
