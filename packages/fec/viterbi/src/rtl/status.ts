import { bool, concat, mux, reg, uint, type Builder, type UInt } from '@ip/hdl';
import type { Plan } from './plan.js';
import type { Outcome } from './step.js';

/** Without a finder, the best metric and its state have no bits. */
export interface Status {
  readonly normalizations: UInt;
  readonly bestmet: UInt;
  readonly bestadd: UInt;
}

/**
 * The status of a decoder that clears the top bits whenever every metric has its own set. Here the
 * metrics wrap instead, so that is each time that all their top bits have changed.
 */
export function status(m: Builder, plan: Plan, outcome: Outcome): Status {
  const { valid, tag, allHigh, allLow, best } = outcome;
  const { isOdd, normalizations } = m.regs({
    isOdd: reg(bool),
    normalizations: reg(uint(8), { reset: 0 }),
  });
  const wasOdd = tag.first.not().and(isOdd);
  const normalises = m.name('normalises', mux(wasOdd, allLow, allHigh));
  const willBeOdd = m.name('will_be_odd', wasOdd.xor(normalises));
  m.when(valid, () => {
    const count = normalises.bits.extend(8);
    isOdd.next(willBeOdd);
    normalizations.next(mux(tag.restarts, count, normalizations.addWrap(count)));
  });
  if (best === undefined) return { normalizations, bestmet: uint(0).zero, bestadd: uint(0).zero };

  const stepping = m.in(m.domain.withEnable(valid));
  const metric = concat(best.metric.msb.xor(willBeOdd), best.metric.truncate(plan.metricBits - 1));
  return {
    normalizations,
    bestmet: stepping.delay('best_metric', metric, { reset: 0 }),
    bestadd: stepping.delay('best_state', best.state, { reset: 0 }),
  };
}
