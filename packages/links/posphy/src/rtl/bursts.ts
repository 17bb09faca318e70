import type { AtlanticWord } from '@ip/atlantic';
import { range } from '@ip/common';
import { anyOf, bool, mux, reg, select, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Reg, UInt } from '@ip/hdl';
import type { Bus } from '../bus.js';
import type { Queue } from './words.js';

export interface RoundRobin {
  /** The channel whose turn it is, or last was. */
  readonly current: Reg<UInt>;
  /** The first eligible channel after it, or else itself. */
  readonly next: UInt;
  readonly isEligible: Bool;
  readonly isContested: Bool;
}

export function roundRobin(m: Builder, eligible: readonly Bool[]): RoundRobin {
  const count = eligible.length;
  const type = uintUpTo(count - 1);
  const current = m.reg('current', type, { reset: count - 1 });
  const others = range(count).map((from) =>
    range(count - 1).map((step) => (from + 1 + step) % count),
  );
  const picks = others.map((order, from) =>
    order.reduceRight(
      (later, index) => mux(eligible[index]!, type.of(index), later),
      type.of(from),
    ),
  );
  const contests = others.map((order) => anyOf(order.map((index) => eligible[index]!)));
  return {
    current,
    ...m.named({
      next: select(current, picks),
      isEligible: select(current, eligible),
      isContested: select(current, contests),
    }),
  };
}

/** The number of one channel, which costs nothing if all have the same. */
export function numberOf(channel: UInt, values: readonly number[]): UInt {
  const type = uintUpTo(Math.max(...values));
  if (values.every((value) => value === values[0])) return type.of(values[0]!);
  return select(
    channel,
    values.map((value) => type.of(value)),
  );
}

export interface BurstRules {
  /** When a word needs an address cycle before it. */
  readonly addressing: 'never' | 'onChange' | 'everyBurst' | 'afterPause';
  /** A clock with no word follows the end of each packet. */
  readonly pausesAtEnd?: boolean;
  /** For each channel: the far end has space, so a burst may start. */
  readonly mayStart?: readonly Bool[];
  /** The burst under way may send another word. */
  readonly mayGoOn?: Bool;
}

/** What a source does on this clock, and so shows on the next. */
export interface Bursts {
  readonly sends: Bool;
  readonly word: AtlanticWord;
  /** An address cycle, for `channel`. */
  readonly addresses: Bool;
  /** The channel of that word or address. */
  readonly channel: UInt;
  /** The channel of the burst under way, or of the last. */
  readonly current: UInt;
  readonly isInBurst: Bool;
}

/** Counts a burst's words. Where nothing could tell one burst from the next, it has no limit. */
function trackLength(
  m: Builder,
  bus: Bus,
  { current, sends, goesOn }: Record<'sends' | 'goesOn', Bool> & { current: UInt },
): { isLast: Bool; hasBegun: Bool } {
  const { channels, fixedBurst, status, sxMode } = bus;
  const isBounded = fixedBurst || status === 'polledIgnoreStpa';
  const marksBursts = sxMode === 'always' && bus.layer === 'phy';
  if (channels.length === 1 && !isBounded && !marksBursts) {
    return { isLast: bool.of(false), hasBegun: bool.of(false) };
  }
  const last = numberOf(
    current,
    channels.map(({ burstWords }) => burstWords - 1),
  );
  const sent = m.reg('sent', last.type, { reset: 0 });
  m.when(sends, () => sent.next(sent.addWrap(1)));
  m.when(goesOn.not(), () => sent.next(0));
  return { isLast: sent.eq(last), hasBegun: sent.any() };
}

/**
 * Serves the queues in turn, a word a clock. A change of channel costs its address cycle and no
 * more, and a channel that has no rival starts its next burst at once.
 */
export function scheduleBursts(
  m: Builder,
  bus: Bus,
  queues: readonly Queue[],
  { addressing, pausesAtEnd = false, mayStart, mayGoOn = bool.of(true) }: BurstRules,
): Bursts {
  const eligible = queues.map(({ hasData }, index) => hasData.and(mayStart?.[index] ?? true));
  const { current, next, isEligible, isContested } = roundRobin(m, eligible);
  const { word, hasWord, hasData } = m.named({
    word: select(
      current,
      queues.map(({ words }) => words.payload),
    ),
    hasWord: select(
      current,
      queues.map(({ words }) => words.valid),
    ),
    hasData: select(
      current,
      queues.map((queue) => queue.hasData),
    ),
  });
  const { active, inPacket, justEnded, addressed } = m.regs({
    active: reg(bool, { reset: false }),
    inPacket: reg(bool, { reset: false }),
    justEnded: reg(bool, { reset: false }),
    addressed: reg(bool, { reset: false }),
  });
  const { sends, goesOn } = m.wires({ sends: bool, goesOn: bool });
  const { isLast, hasBegun } = trackLength(m, bus, { current, sends, goesOn });

  // A burst drains its packet whatever the data flag says, but the next packet waits for the flag.
  const isSelected = addressed.or(addressing === 'never');
  const mayRenew = isSelected.and(addressing !== 'everyBurst');
  const { wantsMore, renews, isHeld } = m.named({
    wantsMore: active.and(mux(inPacket, hasWord, hasData)).and(mayGoOn),
    renews: active.not().and(mayRenew).and(isEligible).and(isContested.not()),
    isHeld: hasBegun.and(bus.fixedBurst),
  });
  sends.set(wantsMore.and(isSelected).or(renews).and(justEnded.and(pausesAtEnd).not()));

  const endsAtEop = bus.fixedBurst || pausesAtEnd || addressing === 'everyBurst';
  const picks = m.name(
    'picks',
    sends
      .or(isHeld)
      .not()
      .and(isContested.or(isEligible.and(mayRenew.not()))),
  );
  const addresses = m.name('addresses', picks.or(isHeld.and(wantsMore).and(isSelected.not())));
  goesOn.set(mux(sends, isLast.or(word.eop.and(endsAtEop)).not(), isHeld));

  active.next(picks.or(goesOn));
  justEnded.next(sends.and(word.eop));
  inPacket.next(mux(sends, word.eop.not(), isHeld));
  addressed.next(addresses.or(addressing === 'afterPause' ? sends : addressed));
  m.when(picks, () => current.next(next));
  queues.forEach(({ words }, index) =>
    words.ready.set(sends.and(current.eq(index)).and(m.domain.enabled)),
  );

  const channel = m.name('channel', mux(picks, next, current));
  return { sends, word, addresses, channel, current, isInBurst: active.or(sends) };
}
