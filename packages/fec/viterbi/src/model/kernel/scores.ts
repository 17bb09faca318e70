import { range } from '@ip/common';
import { outputTable } from '@ip/trellis';
import { i32, v128, whileLoop } from '@ip/wasm';
import type { I32, ModuleBuilder, NewLocal, Statement, V128 } from '@ip/wasm';
import { placesOf } from '../search.js';
import { tableBytes, type Plan } from './layout.js';

/** The lanes' scores where the first lane expects `word`. Any other lane's word follows from it. */
export type Scores = (word: number) => V128;

/** The code of one step, gathered in order. */
export class Step {
  readonly statements: Statement[] = [];

  constructor(
    readonly local: NewLocal,
    /** With `offset`, where the step lies in `levels` and `weights`. */
    readonly input: I32,
    readonly offset: number,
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

/** How each lane's word differs from the first. The code is linear, so this serves every group. */
function laneChanges({ code, arrangement }: Plan): number[] {
  const words = outputTable(code);
  return arrangement.slotsOf(0).map((slot) => words[arrangement.mirror(slot)]! ^ words[0]!);
}

/** The contents of `layout.masks`. */
export function laneMasks(plan: Plan): number[] {
  const changes = laneChanges(plan);
  const places = range(plan.code.polynomials.length).reverse();
  return places.flatMap((place) => changes.map((change) => -((change >> place) & 1)));
}

/** The values of a symbol in a table's index: its levels, and then one for an erasure. */
function tableRadix({ config }: Plan): number {
  return 2 ** config.softBits + 1;
}

/** Whether the scores of every possible step are few enough to be looked up in the cache. */
function hasTable(plan: Plan): boolean {
  const { mode, polynomials } = plan.code;
  return mode !== 'tcm' && 16 * (2 * tableRadix(plan)) ** polynomials.length <= tableBytes;
}

export function tableAddress({ layout, config, code }: Plan): number {
  return layout.tables + config.codes.indexOf(code) * tableBytes;
}

/** The lanes of `Scores` for each step and word, or nothing where there is no table. */
export function scoreTable(plan: Plan): number[] {
  if (!hasTable(plan)) return [];
  const radix = tableRadix(plan);
  const most = radix - 2;
  const symbols = range(radix).map((level) => (level > most ? [0, 0] : [level, most - level]));
  const append = (steps: number[][]): number[][] =>
    steps.flatMap((words) =>
      symbols.map((scores) => words.flatMap((sum) => scores.map((score) => sum + score))),
    );
  const changes = laneChanges(plan);
  return plan.code.polynomials
    .reduce(append, [[0]])
    .flatMap((words) => words.flatMap((_, word) => changes.map((change) => words[word ^ change]!)));
}

function lookedUp(plan: Plan, step: Step): Scores {
  const { arrangement, layout, config } = plan;
  const levels = placesOf(plan, config.fields).map((place) =>
    i32.load8U(step.input, layout.levels + step.offset + place * arrangement.lanes.bytes),
  );
  const radix = i32.const(tableRadix(plan));
  const index = levels.reduce((earlier, level) => i32.add(i32.mul(earlier, radix), level));
  const row = step.local('i32');
  step.statements.push(row.set(i32.shl(index, i32.const(4 + levels.length))));
  return step.once((word) => v128.load(row, tableAddress(plan) + 16 * word));
}

function summed(plan: Plan, step: Step): Scores {
  const { lanes } = plan.arrangement;
  const symbols = placesOf(plan, plan.config.fields).map((place, index): Scores => {
    const at = step.offset + place * lanes.bytes;
    const weight = step.keep(lanes.loadSplat(step.input, plan.layout.weights + at));
    const level = lanes.loadSplat(step.input, plan.layout.levels + at);
    // A weight is all ones or zero, so an exclusive or subtracts from it.
    const asZero = step.keep(v128.xor(level, v128.and(weight, step.masks[index]!)));
    return step.once((bit) => (bit === 0 ? asZero : v128.xor(asZero, weight)));
  });
  return symbols.reduce((earlier, symbol) =>
    step.once((word) => lanes.ops.add(earlier(word >> 1), symbol(word & 1))),
  );
}

function selected({ arrangement: { lanes }, layout, config }: Plan, step: Step): Scores {
  const last = layout.levels + step.offset + (config.fields - 1) * lanes.bytes;
  const given = step.once((word) => lanes.loadSplat(step.input, last - word * lanes.bytes));
  const pair = step.once((word) => v128.bitselect(given(word ^ 1), given(word), step.masks[1]!));
  return step.once((word) => v128.bitselect(pair(word ^ 2), pair(word), step.masks[0]!));
}

export function scoresOf(plan: Plan, step: Step): Scores {
  if (plan.code.mode === 'tcm') return selected(plan, step);
  return hasTable(plan) ? lookedUp(plan, step) : summed(plan, step);
}

/** `weigh(bytes)` turns symbols in `levels` and erasure flags in `weights` into what those hold. */
export function defineWeigh(module: ModuleBuilder, plan: Plan): void {
  const { levels, weights } = plan.layout;
  const { ops } = plan.arrangement.lanes;
  const count = 2 ** plan.config.softBits;

  module.func({ export: 'weigh', params: ['i32'] }, ([end], local) => {
    const [at, isErased] = [local('i32'), local('v128')];
    const most = ops.const(count - 1);
    const given = v128.load(at, levels);
    const level = v128.and(ops.add(given, ops.const(count / 2)), most);
    const weigh = (): Statement => {
      if (plan.code.mode === 'tcm') return v128.store(at, v128.and(given, most), levels);
      if (hasTable(plan)) {
        return v128.store(at, v128.bitselect(ops.const(count), level, isErased), levels);
      }
      return [
        v128.store(at, v128.andnot(level, isErased), levels),
        v128.store(at, v128.andnot(most, isErased), weights),
      ];
    };
    return whileLoop(i32.ltU(at, end), [
      isErased.set(ops.eq(v128.load(at, weights), ops.const(1))),
      weigh(),
      at.set(i32.add(at, i32.const(16))),
    ]);
  });
}
