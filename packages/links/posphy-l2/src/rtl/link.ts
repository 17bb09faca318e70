import { bool, mux, reg, select, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Reg, UInt } from '@ip/hdl';
import { followPolls, hasAddresses, isPolled, knownFlags, mayGoOn, noteFlag } from '@ip/posphy';
import { numberOf, roundRobin, scheduleBursts, showWord, takeWord } from '@ip/posphy';
import type { Arrivals, Bursts, Mention, Pins, Queue } from '@ip/posphy';
import { nullAddress } from '../pins.js';

interface AddressUse {
  /** The channel that is to be selected, or written or read, on the next clock. */
  readonly channel: UInt;
  readonly selects: Bool;
  readonly transfers: Bool;
  /** For each channel: its flag is worth asking for. */
  readonly isOfInterest: readonly Bool[];
  readonly flags: readonly Reg<Bool>[];
  readonly bursts?: Bursts;
}

/** Polls take every clock that a selection does not, and go round the channels. */
function poll(m: Builder, pins: Pins, use: AddressUse): Mention {
  const { channel, selects, isOfInterest, flags, bursts } = use;
  const last = isOfInterest.length - 1;
  const slot = m.reg('slot', uintUpTo(last), { reset: 0 });
  m.when(selects.not(), () => slot.next(mux(slot.eq(last), 0, slot.addWrap(last > 0 ? 1 : 0))));
  const next = m.scope('asking').named({
    channel: mux(selects, channel, slot),
    isReal: selects.or(select(slot, isOfInterest)),
  });
  followPolls(m, pins, flags, { next, latency: 1, ...(bursts && { bursts }) });
  return next;
}

function driveAddress(m: Builder, pins: Pins, use: AddressUse): void {
  const { baseAddress, channels } = pins.bus;
  const named = isPolled(pins.bus)
    ? poll(m, pins, use)
    : { channel: use.channel, isReal: use.selects.or(use.transfers) };
  const address = select(
    named.channel,
    channels.map((_, index) => uint(5).of(baseAddress + index)),
  );
  const next = mux(named.isReal, address, nullAddress);
  pins.drive({ adr: m.delay('address', next, { reset: nullAddress }) });
}

export function linkSource(m: Builder, pins: Pins, queues: readonly Queue[]): void {
  const { bus } = pins;
  const flags = knownFlags(m, pins);
  const isAllowed = m.wire('may_go_on', bool);
  const bursts = scheduleBursts(m, bus, queues, {
    addressing: hasAddresses(bus) ? 'afterPause' : 'never',
    mayStart: flags,
    mayGoOn: isAllowed,
  });
  const { sends, addresses, channel, current } = bursts;
  isAllowed.set(mayGoOn(m, bus, flags, bursts));

  const idle = m.delay('idle', sends.not(), { reset: true });
  showWord(m, pins, bursts.word, sends);
  pins.drive({ enb: idle });
  const isOfInterest = queues.map(({ words }) => words.valid);
  driveAddress(m, pins, {
    channel,
    selects: addresses,
    transfers: sends,
    isOfInterest,
    flags,
    bursts,
  });
  if (!pins.has('selected')) return;

  const reported = {
    channel: m.delay('reported', current, { reset: 0 }),
    isReal: m.delay('is_reported', idle.not(), { reset: false }),
  };
  noteFlag(m, flags, reported, pins.isHigh('selected'));
}

/** High when the channel has had its `burst` of reads. It starts another if it has no rival. */
function isTurnOver(m: Builder, pins: Pins, current: UInt, reads: Bool): Bool {
  const limit = numberOf(
    current,
    pins.bus.channels.map(({ burstWords }) => burstWords),
  );
  const count = m.reg('reads_made', limit.type, { reset: 0 });
  const isOver = m.name('is_turn_over', count.eq(limit));
  count.next(mux(reads, mux(isOver, 1, count.addWrap(1)), 0));
  return isOver;
}

/** Reads each port that shows data and has space, until it stops, fills up or has had its turn. */
export function linkSink(m: Builder, pins: Pins, hasSpace: readonly Bool[]): Arrivals {
  const flags = knownFlags(m, pins);
  const eligible = flags.map((hasData, index) => hasData.and(hasSpace[index]!));
  const { current, next, isEligible, isContested } = roundRobin(m, eligible);
  const { selected, idle, answering } = m.regs({
    selected: reg(bool, { reset: false }),
    idle: reg(bool, { reset: true }),
    answering: reg(bool, { reset: false }),
  });

  // After the end of a packet, or with nothing left, the PHY gives no more until it is reselected.
  const isWord = m.name('is_word', answering.and(pins.isHigh('val')));
  const hasStopped = answering.and(idle.not()).and(isWord.not().or(pins.isHigh('eop')));
  const reads = m.wire('reads', bool);
  const yields = isTurnOver(m, pins, current, reads).and(isContested);
  reads.set(selected.and(select(current, hasSpace)).and(hasStopped.or(yields).not()));
  const selects = m.name('selects', reads.not().and(isEligible.or(isContested)));

  selected.next(selects.or(reads));
  idle.next(reads.not());
  answering.next(idle.not());
  m.when(selects, () => current.next(next));
  pins.drive({ enb: idle });
  const channel = mux(selects, next, current);
  driveAddress(m, pins, { channel, selects, transfers: reads, isOfInterest: hasSpace, flags });

  const answerer = m.delay('answerer', current, { reset: 0 });
  return takeWord(
    m,
    pins,
    hasSpace.map((_, index) => isWord.and(answerer.eq(index))),
  );
}
