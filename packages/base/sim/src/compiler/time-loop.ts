import { after, block, br, brIf, f64, i32, i64, loop, select } from '@ip/wasm';
import type { I32, ModuleBuilder, Statement } from '@ip/wasm';
import { storeCell } from './instructions.js';
import type { Cell } from './word.js';

export interface TimeLoop {
  /** For each clock, its period and the flag that tells `takeInstant` whether it rises. */
  readonly clocks: readonly { readonly period: number; readonly rises: Cell }[];
  readonly takeInstant: Statement;
  /** Whether `takeInstant` has just refused to. */
  readonly stopped: I32;
  readonly afterInstant: Statement;
}

/** Takes instants until the time is `end` or later, or one is refused. Gives the time. */
export type Advance = (time: number, end: number) => number;

/** Exports an `Advance` as `advance`. */
export function emitTimeLoop(module: ModuleBuilder, parts: TimeLoop): void {
  const signature = { export: 'advance', params: ['f64', 'f64'], result: 'f64' } as const;
  module.func(signature, ([givenTime, givenEnd], local) => {
    const [time, end, instant] = [local('i64'), local('i64'), local('i64')];
    const clocks = parts.clocks.map(({ period, rises }) => ({
      period: i64.const(period),
      rises,
      nextEdge: local('i64'),
    }));

    const start = [
      time.set(i64.truncF64S(givenTime)),
      end.set(i64.truncF64S(givenEnd)),
      clocks.map(({ period, nextEdge }) =>
        nextEdge.set(i64.add(i64.sub(time, i64.remU(time, period)), period)),
      ),
    ];
    const findInstant = clocks.map(({ nextEdge }, index) =>
      instant.set(index === 0 ? nextEdge : select(i64.ltS(nextEdge, instant), nextEdge, instant)),
    );
    const raiseClocks = clocks.map(({ period, rises, nextEdge }) => {
      const isRising = clocks.length === 1 ? i32.const(1) : i64.eq(nextEdge, instant);
      return [
        storeCell(rises, i64.extendI32U(isRising)),
        nextEdge.set(select(isRising, i64.add(nextEdge, period), nextEdge)),
      ];
    });
    const run = block((done) =>
      loop((again) => [
        brIf(done, i64.geS(time, end)),
        findInstant,
        raiseClocks,
        parts.takeInstant,
        brIf(done, parts.stopped),
        parts.afterInstant,
        time.set(instant),
        br(again),
      ]),
    );
    return after([start, run], f64.convertI64S(time));
  });
}
