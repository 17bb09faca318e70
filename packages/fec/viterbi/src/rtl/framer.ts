import { bool, mux, reg, uintUpTo, type Bool, type Builder } from '@ip/hdl';
import type { Plan } from './plan.js';

export interface Word {
  readonly valid: Bool;
  readonly sop: Bool;
  readonly eop: Bool;
}

export interface Framing {
  /** The word is a step. */
  readonly isTaken: Bool;
  /** It sets the metrics, it ends a packet, and it brings settings. */
  readonly first: Bool;
  readonly last: Bool;
  readonly restarts: Bool;
  /** The kinds of misuse, in the order of the bits of `error`. */
  readonly faults: readonly [outside: Bool, nested: Bool, tooLong: Bool];
}

function endlessStream(m: Builder, { valid, sop }: Word): Framing {
  const isFresh = m.reg('is_fresh', bool, { reset: true });
  m.when(valid, () => isFresh.next(false));
  const never = bool.of(false);
  const faults = [never, never, never] as const;
  return { isTaken: valid, first: isFresh, last: never, restarts: isFresh.or(sop), faults };
}

/** Whether a word is the last that a stored block has room for. */
function fillsBlock(m: Builder, plan: Plan, { valid, sop }: Word): Bool {
  if (plan.slides) return bool.of(false);
  const { length, hasOnePlace } = m.regs({
    length: reg(uintUpTo(plan.maxBlock - 1)),
    hasOnePlace: reg(bool),
  });
  m.when(valid, () => {
    length.next(mux(sop, 1, length.addWrap(1)));
    hasOnePlace.next(sop.not().and(length.eq(plan.maxBlock - 2)));
  });
  return hasOnePlace.and(sop.not());
}

/** Finds the packets among the words. */
export function framer(m: Builder, plan: Plan, word: Word): Framing {
  if (plan.isContinuous) return endlessStream(m, word);
  const { valid, sop, eop } = word;
  const { isInPacket, isDropping } = m.regs({
    isInPacket: reg(bool, { reset: false }),
    isDropping: reg(bool, { reset: false }),
  });
  const { belongs, isExcess, fills } = m.named({
    belongs: sop.or(isInPacket),
    isExcess: plan.slides ? bool.of(false) : isDropping.and(sop.not()),
    fills: fillsBlock(m, plan, word),
  });
  m.when(valid, () => {
    isInPacket.next(belongs.and(eop.not()));
    isDropping.next(belongs.and(eop.not()).and(isExcess.or(fills)));
  });

  return {
    isTaken: valid.and(belongs).and(isExcess.not()),
    first: sop,
    last: eop.or(fills),
    restarts: sop,
    faults: [valid.and(belongs.not()), valid.and(sop).and(isInPacket), valid.and(isExcess)],
  };
}
