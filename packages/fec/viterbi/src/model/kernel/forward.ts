import { range } from '@ip/common';
import { outputTable } from '@ip/trellis';
import { after, brIf, i32, loop, select, v128, whileLoop } from '@ip/wasm';
import type { I32, Local, ModuleBuilder, NewLocal, Statement, V128 } from '@ip/wasm';
import type { ViterbiConfig } from '../../config.js';
import { placesOf, type Reading } from '../search.js';
import { reduceInto, spreadFirst } from './lanes.js';
import type { Arrangement, Layout } from './layout.js';

/** What the routines for one code and rotation are built from. */
export interface Plan extends Reading {
  readonly config: ViterbiConfig;
  readonly layout: Layout;
  readonly arrangement: Arrangement;
}

/** The lanes' scores where the first lane expects `word`. Any other lane's word follows from it. */
type Scores = (word: number) => V128;

/** The code of one step, gathered in order. */
class Step {
  readonly statements: Statement[] = [];

  constructor(
    private readonly local: NewLocal,
    /** The step's offset in `levels` and `weights`. */
    readonly input: I32,
    /** For each polynomial, the lanes that expect the opposite of the first lane. */
    readonly masks: readonly V128[],
  ) {}

  keep(value: V128): V128 {
    const kept = this.local('v128');
    this.statements.push(kept.set(value));
    return kept;
  }

  /** Works out each value once, where it is first needed. */
  once(valueOf: Scores): Scores {
    const known: V128[] = [];
    return (word) => (known[word] ??= this.keep(valueOf(word)));
  }
}

function softScores(plan: Plan, step: Step): Scores {
  const { lanes } = plan.arrangement;
  const { levels, weights } = plan.layout;
  const symbols = placesOf(plan, plan.config.fields).map((place, index): Scores => {
    const weight = step.keep(lanes.loadSplat(step.input, weights + place * lanes.bytes));
    const level = lanes.loadSplat(step.input, levels + place * lanes.bytes);
    // A weight is all ones or zero, so an exclusive or subtracts from it.
    const asZero = step.keep(v128.xor(level, v128.and(weight, step.masks[index]!)));
    return step.once((bit) => (bit === 0 ? asZero : v128.xor(asZero, weight)));
  });
  return symbols.reduce((earlier, symbol) =>
    step.once((word) => lanes.ops.add(earlier(word >> 1), symbol(word & 1))),
  );
}

function tcmScores({ arrangement: { lanes }, layout, config }: Plan, step: Step): Scores {
  const given = step.once((word) =>
    lanes.loadSplat(step.input, layout.levels + (config.fields - 1 - word) * lanes.bytes),
  );
  const pair = step.once((word) => v128.bitselect(given(word ^ 1), given(word), step.masks[1]!));
  return step.once((word) => v128.bitselect(pair(word ^ 2), pair(word), step.masks[0]!));
}

/** The contents of `layout.masks`. The code is linear, so they serve every group of butterflies. */
export function laneMasks({ code, arrangement }: Plan): number[] {
  const words = outputTable(code);
  const top = code.polynomials.length - 1;
  const changes = arrangement
    .slotsOf(0)
    .map((slot) => words[arrangement.mirror(slot)]! ^ words[0]!);
  return code.polynomials.flatMap((_, index) =>
    changes.map((change) => -((change >> (top - index)) & 1)),
  );
}

/** Stores a bit of each lane, for vectors that are in the order of places. */
function storeDecisions({ arrangement, layout }: Plan, at: I32, vectors: V128[]): Statement {
  const width = Math.min(arrangement.lanes.count, arrangement.states / 2);
  const fields = vectors.map((vector) => arrangement.lanes.ops.bitmask(vector));
  if (width >= 8) {
    const store = width === 16 ? i32.store16 : i32.store8;
    return fields.map((field, index) => store(at, field, layout.decisions + (index * width) / 8));
  }
  return range(fields.length / 2).map((byte) => {
    const low = i32.and(fields[2 * byte]!, i32.const(2 ** width - 1));
    const high = i32.shl(fields[2 * byte + 1]!, i32.const(width));
    return i32.store8(at, i32.or(low, high), layout.decisions + byte);
  });
}

function addCompareSelect(plan: Plan, step: Step, metrics: Local<'v128'>[], at: I32): Statement {
  const { arrangement, code } = plan;
  const { groups, states, lanes } = arrangement;
  const words = outputTable(code);
  const scores = (code.mode === 'tcm' ? tcmScores : softScores)(plan, step);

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

    const steps = loop((again) => [
      addCompareSelect(plan, new Step(local, input, masks), metrics, at),
      input.set(i32.add(input, i32.const(inputBytes))),
      at.set(i32.add(at, i32.const(decisionBytes))),
      brIf(again, run.tee(i32.sub(run, i32.const(1)))),
    ]);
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

/** `weigh(bytes)` turns symbols in `levels` and erasure flags in `weights` into what those hold. */
export function defineWeigh(module: ModuleBuilder, plan: Plan): void {
  const { levels, weights } = plan.layout;
  const { ops } = plan.arrangement.lanes;
  const { softBits } = plan.config;
  const isTcm = plan.code.mode === 'tcm';

  module.func({ export: 'weigh', params: ['i32'] }, ([end], local) => {
    const [at, weight] = [local('i32'), local('v128')];
    const most = ops.const(2 ** softBits - 1);
    const isErased = ops.eq(v128.load(at, weights), ops.const(1));
    const level = ops.add(v128.load(at, levels), ops.const(isTcm ? 0 : 2 ** (softBits - 1)));
    return whileLoop(i32.ltU(at, end), [
      weight.set(isTcm ? most : v128.andnot(most, isErased)),
      v128.store(at, v128.and(level, weight), levels),
      v128.store(at, weight, weights),
      at.set(i32.add(at, i32.const(16))),
    ]);
  });
}
