import { mux, uintUpTo, type Bool, type Builder, type Signal } from '@ip/hdl';
import type { Config } from '../params.js';

/** Each in microseconds, and in clocks under `simulation_speedup`. */
export const delays = {
  pll: { microseconds: 1000, shortened: 8 },
  recovery: { microseconds: 2000, shortened: 16 },
  silence: { microseconds: 120, shortened: 64 },
  discovery: { microseconds: 12_000, shortened: 2048 },
} as const;
type Delay = keyof typeof delays;

export const clocksOf = (c: Config, delay: Delay): number =>
  Math.ceil(delays[delay].microseconds * c.clockMhz);

/** Times the present value of `state`, and tells for each delay when it has just passed. */
export function stateTimer<D extends Delay>(
  m: Builder,
  c: Config,
  wanted: readonly D[],
  { state, restarts, isShortened }: { state: Signal; restarts: Bool; isShortened: Bool },
): Record<D, Bool> {
  const age = m.reg('age', uintUpTo(Math.max(...wanted.map((d) => clocksOf(c, d)))), { reset: 0 });
  const isNew = m.delay('last_state', state.bits, { reset: 0 }).ne(state.bits).or(restarts);
  age.next(mux(isNew, 0, age.addWrap(1)));
  const entries = wanted.map((delay) => {
    const isOver = mux(isShortened, age.eq(delays[delay].shortened), age.eq(clocksOf(c, delay)));
    return [delay, isOver.and(isNew.not())];
  });
  return Object.fromEntries(entries) as Record<D, Bool>;
}
