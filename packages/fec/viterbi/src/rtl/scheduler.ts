import { counter } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, mux, reg, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { Plan } from './plan.js';
import { sample, type Flow, type Outcome, type Tag } from './step.js';

/**
 * A traceback: `count` steps back from `state` at `address`. The first `skip` give no bits. With
 * two tracers, a sliding traceback is `count` steps in each.
 */
export type Job = Struct<
  Record<'address' | 'state' | 'count' | 'skip' | 'code', UInt> & { isFinal: Bool }
>;

export function jobType(plan: Plan): Job['type'] {
  const skips = plan.isTailBiting || (plan.slides && plan.tracers === 1);
  const isOneLength = new Set(plan.codes.map((code) => code.constraintLength)).size === 1;
  return struct({
    address: uint(clog2(plan.ring)),
    state: uint(plan.stateBits),
    count: uintUpTo(plan.longestTrace),
    skip: skips ? uintUpTo(plan.traceback) : uint(0),
    code: uint(isOneLength ? 0 : clog2(plan.codes.length)),
    isFinal: bool,
  });
}

/** Whether the next step is one after which a sliding traceback begins, unless it is the last. */
function nextIsDue(m: Builder, plan: Plan, arrives: Bool, untraced: UInt, tag: Tag): Bool {
  if (!plan.slides) return bool.of(false);
  const depth = tag.depth.extend(untraced);
  const chunk = plan.isHybrid ? untraced.type.of(plan.chunk) : depth;
  const twoBefore = sample(m, 'two_before', arrives, depth.addWrap(chunk).subWrap(2));
  const isDue = m.reg('is_due', bool, { reset: false });
  m.when(arrives, () => isDue.next(tag.first.not().and(untraced.eq(twoBefore))));
  return isDue;
}

/**
 * Decides when to trace back, and from where. A sliding traceback is ordered as its step arrives.
 * A final one is ordered on the clock after its step or, if the packet is cut short, as the next
 * packet's first step arrives. So no two fall on one clock.
 */
export function scheduler(m: Builder, plan: Plan, { valid, tag, best }: Outcome): Flow<Job> {
  const type = jobType(plan);
  const arrives = m.name('arrives', valid.and(tag.isStored));
  const address = counter(m, 'address', { modulus: plan.ring, enable: arrives }).value;
  const { isOpen, hasEnded, untraced } = m.regs({
    isOpen: reg(bool, { reset: false }),
    hasEnded: reg(bool, { reset: false }),
    // The packet's steps so far that no traceback has decoded.
    untraced: reg(uint(type.fields.count.width)),
  });
  const isDue = nextIsDue(m, plan, arrives, untraced, tag);
  const depth = tag.depth.resize(untraced);
  const { opens, slides, isFinal } = m.named({
    opens: tag.first.or(isOpen.not()),
    slides: arrives.and(isDue).and(tag.first.or(tag.last).not()),
    isFinal: plan.isContinuous ? bool.of(false) : hasEnded.or(arrives.and(tag.first).and(isOpen)),
  });
  const grown = m.name('grown', untraced.addWrap(1));
  hasEnded.next(arrives.and(tag.last));
  m.when(arrives, () => {
    isOpen.next(tag.last.not());
    untraced.next(mux(opens, 1, mux(slides, depth, grown)));
  });

  const bestState = best?.state ?? tag.endState.type.zero;
  const skip = tag.depth.truncate(type.fields.skip);
  const code = tag.code.truncate(type.fields.code);
  const count = plan.tracers === 2 ? depth : grown;
  const sliding = type.of({ address, state: bestState, count, skip, code, isFinal: false });

  const endState = mux(tag.last, plan.endsAtBest ? bestState : tag.endState, 0);
  const ending = sliding.with({ state: endState, skip: plan.isTailBiting ? skip : 0 });
  const final = sample(m, 'ending', arrives, ending).with({ count: untraced, isFinal: true });
  return {
    valid: m.delay('job_valid', slides.or(isFinal), { reset: false }),
    payload: m.delay('job', plan.slides ? mux(isFinal, final, sliding) : final),
  };
}
