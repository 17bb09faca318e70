// The user's side of both ends of a link, as harness hardware.
import { atlanticWord, driveAtlantic, monitorAtlantic } from '@ip/atlantic';
import { synchronize } from '@ip/blocks';
import { ceilDiv } from '@ip/common';
import { allOf, anyOf, bool, mux, uintUpTo, type Bool, type Outside } from '@ip/hdl';
import type { Lane, LinkHarness } from '@ip/link';
import type { LinkConfig } from '../params.js';
import type { LinkPorts } from '../rtl/ports.js';
import { addresses } from '../rtl/registers.js';

/** The bench's name of each end's transmit clock, which is the other's receive clock. */
const lineDomains = ['tx', 'rx'] as const;
const portOkBit = 1;

/** The core writes source 0 and reads sink 1. Both ends share the user's clocks. */
export function userLanes(c: LinkConfig): Record<'sources' | 'sinks', Lane[]> {
  const bytes = c.dataWidth / 8;
  const bothWays = (domain: string): Lane[] => [
    { bytes, domain },
    { bytes, domain, reverse: true },
  ];
  return { sources: bothWays('atx'), sinks: bothWays('arx') };
}

/** Sets the link time-out, and then reads ERRSTAT for ever. Returns its PORT_OK. */
function pollStatus({ h: { m } }: LinkHarness, pins: Outside<LinkPorts>, units: number): Bool {
  const scope = m.scope('software');
  const isSet = scope.reg('is_set', bool, { reset: false });
  const isOk = scope.reg('is_ok', bool, { reset: false });
  pins.sel.set(scope.delay('selects', pins.dtack.not(), { reset: false }));
  pins.read.set(isSet);
  pins.addr.set(mux(isSet, pins.addr.type.of(addresses.ERRSTAT / 4), addresses.PLTCTRL / 4));
  pins.wdata.set(units * 256);
  m.when(pins.dtack, () => {
    isSet.next(true);
    isOk.next(pins.rdata.bit(portOkBit));
  });
  return isOk;
}

export interface UserOptions {
  /** The link time-out. PLTCTRL's own would take minutes to simulate. */
  readonly timeoutClocks: number;
  /** The longest that the link takes to come up again. */
  readonly startClocks: number;
}

function connectEnd(link: LinkHarness, pins: Outside<LinkPorts>, end: number): Bool {
  const [tx, rx] = [link.in(lineDomains[end]!), link.in(lineDomains[1 - end]!)];
  const [writer, reader] = [link.in('atx'), link.in('arx')];
  const type = atlanticWord(pins.atx.options);
  const words = link
    .send(end)
    .map(({ dat, sop, eop, mty, err }) => type.of({ dat, sop, eop, mty, err, par: 0, adr: 0 }));
  driveAtlantic(writer.h, `writer${end}`, pins.atx, words);
  const hold = link.mayRead(1 - end).not();
  const isNew = monitorAtlantic(reader.h, `reader${end}`, pins.arx, { hold });
  link.receive(1 - end, isNew, pins.arx.word);

  for (const pin of [pins.rx_threshold_0, pins.rx_threshold_1, pins.rx_threshold_2, pins.ef_ptr])
    pin.set(0);
  pins.input_enable.set(false);
  pins.output_enable.set(false);

  tx.count('packet_retry', pins.packet_retry);
  tx.count('packet_cancelled', pins.packet_cancelled);
  tx.alarm('packet_not_accepted', pins.packet_not_accepted);
  rx.alarm('packet_crc_error', pins.packet_crc_error);
  rx.alarm('symbol_error', pins.symbol_error);
  writer.alarm('atxovf', pins.atxovf);
  return isNew;
}

/** Joins the core and the far end to the traffic, which starts once both report PORT_OK. */
export function connectUsers(
  link: LinkHarness,
  ends: readonly [Outside<LinkPorts>, Outside<LinkPorts>],
  c: LinkConfig,
  { timeoutClocks, startClocks }: UserOptions,
): void {
  const states = ends.map((pins, end) => {
    const tx = link.in(lineDomains[end]!);
    const isOk = pollStatus(tx, pins, ceilDiv(timeoutClocks, c.timeoutPrescale));
    const wasOk = tx.h.m.delay(`was_ok${end}`, isOk, { reset: false });
    tx.count('losses of PORT_OK', wasOk.and(isOk.not()));
    link.startWhen(isOk);
    return { isOk, arrives: connectEnd(link, pins, end) };
  });
  if (!link.isTrial) return;

  // Only faults cause time-outs and restarts, so only a trial waits that long for a word.
  const { h } = link.in('arx');
  const patience = 2 * startClocks + (c.linkRequestAttempts + 1) * timeoutClocks;
  const waited = h.m.reg('waited_for_word', uintUpTo(patience), { reset: 0 });
  const isUnplugged = link.in('arx').isUnplugged().or(link.in('arx').isUnplugged(true));
  const isUp = allOf(
    states.map(({ isOk }, end) => synchronize(h.m, `is_up${end}`, isOk, { reset: false })),
  );
  const hasBeenUp = h.m.reg('has_been_up', bool, { reset: false });
  h.m.when(isUp, () => hasBeenUp.next(true));
  // Bit errors can draw out a restart for any time. One that never ends is reported as a hang.
  const isRestarting = allOf([hasBeenUp, isUp.not(), isUnplugged.not()]);
  h.m.when(waited.ne(patience).and(isRestarting.not()), () => waited.next(waited.addWrap(1)));

  const arrivals = states.map(({ arrives }) => arrives);
  const wasUnplugged = h.m.delay('was_unplugged', isUnplugged, { reset: false });
  const hasReturned = h.m.reg('cable_has_returned', bool, { reset: false });
  // Pulls that come again and again extend the wait only once for each word.
  const isFirstPull = isUnplugged.and(hasReturned.not());
  h.m.when(wasUnplugged.and(isUnplugged.not()), () => hasReturned.next(true));
  h.m.when(anyOf(arrivals), () => hasReturned.next(false));
  h.m.when(anyOf([...arrivals, isFirstPull]), () => waited.next(0));
  h.busy(waited.ne(patience));
}
