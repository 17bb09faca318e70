import { range } from '@ip/common';
import { concat, mux, uint, type Bool, type Builder, type Int } from '@ip/hdl';
import type { Plan } from './plan.js';
import type { Sequencer } from './sequencer.js';

/**
 * A shift register for each sample of the history, which gives its bits lowest first. They go round
 * into the same register if another pass will need them, and otherwise on into the next.
 */
export function tapArray(
  m: Builder,
  plan: Plan,
  { isShifting, isAdvancing }: Sequencer,
  incoming: { start: Bool; value: Int },
): Bool[] {
  const { dataWidth } = plan.config;
  const taps = range(plan.history).map((age) => m.reg(`tap${age}`, uint(dataWidth), { reset: 0 }));
  const bits = taps.map((tap) => tap.bit(0));

  m.when(isShifting, () => {
    taps.forEach((tap, age) => {
      const entering = age === 0 ? bits[0]! : mux(isAdvancing, bits[age - 1]!, bits[age]!);
      tap.next(concat(entering, tap.shr(1)));
    });
  });
  m.when(incoming.start, () => taps[0]!.next(incoming.value.bits));
  return bits;
}
