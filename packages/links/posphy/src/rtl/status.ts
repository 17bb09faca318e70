// What a link knows of the PHY's flags.
import { range } from '@ip/common';
import { bool, select, type Bool, type Builder, type Reg, type UInt } from '@ip/hdl';
import { isPolled, type Bus } from '../bus.js';
import { leastLateWords } from '../joining.js';
import { numberOf, type Bursts } from './bursts.js';
import type { Pins } from './pins.js';

/** A channel that something on this clock concerns, if `isReal`. */
export interface Mention {
  readonly channel: UInt;
  readonly isReal: Bool;
}

/** The last that was heard of each channel's flag. In direct mode it follows the pins. */
export function knownFlags(m: Builder, pins: Pins): Reg<Bool>[] {
  return pins.bus.channels.map((_, index) => {
    const flag = m.reg(`shown${index}`, bool, { reset: false });
    if (!isPolled(pins.bus)) flag.next(pins.value('direct').bit(index));
    return flag;
  });
}

export function noteFlag(
  m: Builder,
  flags: readonly Reg<Bool>[],
  about: Mention,
  level: Bool,
): void {
  flags.forEach((flag, index) =>
    m.when(about.isReal.and(about.channel.eq(index)), () => flag.next(level)),
  );
}

/**
 * Follows each poll from the clock before it is on the bus to its answer, `latency` clocks after
 * that. A slot in which nothing was asked counts as a no. Without `stpa`, so does an answer that a
 * burst has overtaken.
 */
export function followPolls(
  m: Builder,
  pins: Pins,
  flags: readonly Reg<Bool>[],
  { next, latency, bursts }: { next: Mention; latency: number; bursts?: Bursts },
): void {
  const isOvertaken = (channel: UInt): Bool =>
    bursts?.isInBurst.and(bursts.current.eq(channel)).and(!pins.has('selected')) ?? bool.of(false);
  const stillReal = ({ channel, isReal }: Mention): Bool => isReal.and(isOvertaken(channel).not());
  const answered = range(latency + 1).reduce(
    (poll, stage) => ({
      channel: m.delay(`poll${stage}_channel`, poll.channel, { reset: 0 }),
      isReal: m.delay(`poll${stage}_is_real`, stillReal(poll), { reset: false }),
    }),
    next,
  );
  const level = stillReal(answered).and(pins.isHigh('polled'));
  noteFlag(m, flags, { channel: answered.channel, isReal: bool.of(true) }, level);
  if (bursts === undefined || pins.has('selected')) return;
  noteFlag(m, flags, { channel: bursts.current, isReal: bursts.isInBurst }, bool.of(false));
}

/** Whether the burst under way may go on: while the flag is high, and then within `remoteBurst`. */
export function mayGoOn(m: Builder, bus: Bus, flags: readonly Bool[], bursts: Bursts): Bool {
  if (bus.status === 'polledIgnoreStpa') return bool.of(true);
  const hasSpace = m.name('has_space', select(bursts.current, flags));
  const allowances = bus.channels.map(({ lateWords }) => lateWords - leastLateWords);
  if (allowances.every((words) => words === 0)) return hasSpace;

  const full = numberOf(bursts.channel, allowances);
  const allowance = m.reg('allowance', full.type, { reset: 0 });
  m.when(bursts.sends, () => allowance.next(allowance.subWrap(1)));
  // Another channel is picked only while its flag is high.
  const changes = bursts.addresses.and(bursts.channel.ne(bursts.current));
  m.when(hasSpace.or(changes), () => allowance.next(full));
  return hasSpace.or(allowance.any());
}
