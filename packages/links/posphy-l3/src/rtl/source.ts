import { bool, mux, uintUpTo, type Builder } from '@ip/hdl';
import { followPolls, hasAddresses, isPolled, knownFlags, mayGoOn, noteFlag } from '@ip/posphy';
import { scheduleBursts, showWord } from '@ip/posphy';
import type { BurstRules, Bursts, Bus, Pins, Queue } from '@ip/posphy';

/** Clocks from `tadr` to its `ptpa`, and from `tsx` to the new port's `stpa`. */
const statusLatency = 2;

function addressingOf(bus: Bus): BurstRules['addressing'] {
  if (!hasAddresses(bus)) return 'never';
  return bus.sxMode === 'always' ? 'everyBurst' : 'onChange';
}

/** Drives the word or, in an address cycle, the port number in its low byte. */
function show(m: Builder, pins: Pins, { word, sends, addresses, channel }: Bursts): void {
  showWord(m, pins, word, sends, { dat: channel, hasParity: addresses });
  pins.drive({ sx: m.delay('selecting', addresses, { reset: false }) });
}

export function linkSource(m: Builder, pins: Pins, queues: readonly Queue[]): void {
  const { bus } = pins;
  const flags = knownFlags(m, pins);
  const isAllowed = m.wire('may_go_on', bool);
  const rules = { addressing: addressingOf(bus), mayStart: flags, mayGoOn: isAllowed };
  const bursts = scheduleBursts(m, bus, queues, rules);
  isAllowed.set(mayGoOn(m, bus, flags, bursts));
  show(m, pins, bursts);
  pins.drive({ enb: m.delay('idle', bursts.sends.not(), { reset: true }) });
  if (!isPolled(bus)) return;

  const polled = m.reg('polled', uintUpTo(queues.length - 1), { reset: 0 });
  const channel = m.name('next_polled', mux(polled.eq(queues.length - 1), 0, polled.addWrap(1)));
  polled.next(channel);
  pins.drive({ adr: polled });
  followPolls(m, pins, flags, {
    next: { channel, isReal: bool.of(true) },
    latency: statusLatency,
    bursts,
  });
  if (!pins.has('selected')) return;

  const hasSelected = m.reg('has_selected', bool, { reset: false });
  hasSelected.next(hasSelected.or(pins.isHigh('sx')));
  const selected = m.delay('selected', bursts.current, { reset: 0 });
  const reported = {
    channel: m.delay('reported', selected, { reset: 0 }),
    isReal: m.delay('is_reported', hasSelected, { reset: false }),
  };
  noteFlag(m, flags, reported, pins.isHigh('selected'));
}

/** The whole source moves only a clock after `renb` was low, so its outputs hold otherwise. */
export function phySource(m: Builder, pins: Pins, queues: readonly Queue[]): void {
  // It also moves in reset, with nothing to send, which clears the outputs that have no reset.
  const isEnabled = m.delay('enabled', pins.isHigh('enb').not(), { reset: true });
  const stepping = m.in(m.domain.withEnable(isEnabled));
  const rules = { addressing: addressingOf(pins.bus), pausesAtEnd: true };
  const bursts = scheduleBursts(stepping, pins.bus, queues, rules);
  show(stepping, pins, bursts);
  pins.drive({ val: stepping.delay('valid', bursts.sends, { reset: false }) });
}
