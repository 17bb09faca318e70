import { range } from '@ip/common';
import { after, block, brIf, i16x8, i32, i64, i8x16, v128, whileLoop } from '@ip/wasm';
import type { I32, ModuleBuilder } from '@ip/wasm';
import { reduceInto, spreadFirst } from './lanes.js';
import type { Plan } from './layout.js';

/** `best()` returns the largest metric times 256, plus the lowest state that has it. */
export function defineBest(module: ModuleBuilder, { arrangement, layout }: Plan): void {
  const { lanes, groups } = arrangement;
  const { ops } = lanes;
  const metrics = range(2 * groups).map((index) =>
    v128.load(i32.const(0), layout.metrics + 16 * index),
  );

  module.func({ export: 'best', result: 'i32' }, (_, local) => {
    const [largest, winner] = [local('v128'), local('v128')];
    // Numbers count down from 255, so that the lowest state wins and a loser's 0 never does.
    const candidates = metrics.map((metric, vector) => {
      const numbers = arrangement.slotsOf(vector).map((slot) => 255 - arrangement.mirror(slot));
      return v128.and(ops.eq(metric, largest), ops.const(numbers));
    });
    const find = [
      reduceInto(largest, metrics, ops.maxU, lanes),
      largest.set(spreadFirst(largest, lanes)),
      reduceInto(winner, candidates, ops.maxU, lanes),
    ];
    const state = i32.sub(i32.const(255), lanes.first(winner));
    return after(find, i32.or(i32.shl(lanes.first(largest), i32.const(8)), state));
  });
}

/** The place of the state before the one at `place` in this step. */
function placeBefore({ arrangement, layout }: Plan, step: I32, place: I32): I32 {
  const { stateBits, states, decisionBytes } = arrangement;
  const row = i32.mul(step, i32.const(decisionBytes));
  const target = stateBits - 2;

  // Up to 64 decisions are loaded whole, so that the load need not wait for the place.
  const word =
    states <= 64 ? row : i32.add(row, i32.and(i32.shrU(place, i32.const(3)), i32.const(24)));
  const isOdd = i64.xor(i64.load(word, layout.decisions), i64.const(-1));
  const aligned = i64.rotr(i64.rotl(isOdd, i64.const(target)), i64.extendI32U(place));
  const oldest = i32.and(i32.wrapI64(aligned), i32.const(1 << target));

  const newest = i32.shl(i32.and(place, i32.const(1)), i32.const(stateBits - 1));
  const middle = i32.and(i32.shrU(place, i32.const(1)), i32.const((1 << target) - 1));
  return i32.or(i32.or(newest, middle), oldest);
}

/**
 * `traceBack(place, end, traced, first)` fills `path` for the steps from `first` up to `end`. Those
 * before `traced` hold the last traceback, and from where the two meet they are the same.
 */
export function defineTraceBack(module: ModuleBuilder, plan: Plan): void {
  const { path } = plan.layout;
  const signature = { export: 'traceBack', params: ['i32', 'i32', 'i32', 'i32'] } as const;
  module.func(signature, ([place, step, traced, first]) => {
    const back = step.set(i32.sub(step, i32.const(1)));
    const visit = [i32.store8(step, place, path), place.set(placeBefore(plan, step, place))];
    return [
      whileLoop(i32.gtU(step, traced), [back, visit]),
      block((met) =>
        whileLoop(i32.gtU(step, first), [
          back,
          brIf(met, i32.eq(i32.load8U(step, path), place)),
          visit,
        ]),
      ),
    ];
  });
}

/** `readBits(count)` fills `bits` from `path`. */
export function defineReadBits(module: ModuleBuilder, { arrangement, layout }: Plan): void {
  module.func({ export: 'readBits', params: ['i32'] }, ([count], local) => {
    const at = local('i32');
    const newest = i16x8.shrU(v128.load(at, layout.path), i32.const(arrangement.stateBits - 1));
    return whileLoop(i32.ltU(at, count), [
      v128.store(at, v128.and(newest, i8x16.const(1)), layout.bits),
      at.set(i32.add(at, i32.const(16))),
    ]);
  });
}
