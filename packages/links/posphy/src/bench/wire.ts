import { Refusal } from '@ip/common';
import { bool, mux, type Bool, type UInt } from '@ip/hdl';
import type { LinkHarness } from '@ip/link';
import { isTransmit, wordLines, type Line, type Pin } from '../bus.js';
import type { Pins } from '../rtl/pins.js';

export const busFaults = {
  dataErrors: 'One data word in this many has a bit flipped',
  controlErrors: 'Each enable, address and status line is wrong on one clock in this many',
  lostStarts: 'One start of packet in this many is lost',
  lostEnds: 'One end of packet in this many is lost',
};

export const transmitFaults = { ignoreFlow: 'At 1, the link always sees space in the PHY' };

/** High at the rate that the fault asks for, which is counted while `matters`. */
function strikes(link: LinkHarness, name: string, fault: string, matters: Bool): Bool {
  const every = link.faults.own?.[fault];
  if (every === undefined) return bool.of(false);
  if (!(every >= 1)) throw new Refusal(`${fault} is ${every}; it must be 1 or more`);
  const isHit = link.h
    .noise(`${name}_${fault}`)
    .le(Math.floor(0xffff_ffff / every))
    .and(matters);
  link.count(fault, isHit);
  return isHit;
}

function flipped(link: LinkHarness, name: string, value: UInt, isHit: Bool): UInt {
  if (isHit.constant === 0n) return value;
  const place = link.h.noise(`${name}_place`).truncate(16).mul(value.width).shr(16);
  return value.xor(mux(isHit, value.type.of(1).shiftLeft(place), 0));
}

function ignoresFlow(link: LinkHarness): boolean {
  const value = link.faults.own?.ignoreFlow;
  if (value === undefined || value === 1) return value === 1;
  throw new Refusal(`ignoreFlow is ${value}; it can only be 1`);
}

/** A pin as the other end sees it. Bit errors strike the lines of a word. */
function carried(link: LinkHarness, prefix: string, sender: Pins, pin: Pin): UInt {
  const { bus } = sender;
  const name = `${prefix}_${pin.name}_wire`;
  const value = sender.value(pin.line);
  if (!(wordLines as readonly Line[]).includes(pin.line)) {
    if (isTransmit(bus) && pin.from === 'phy' && ignoresFlow(link)) return value.type.zero.not();
    const noisy = flipped(link, name, value, strikes(link, name, 'controlErrors', bool.of(true)));
    return mux(link.isUnplugged(bus.direction === 'sink'), pin.idle ?? 0, noisy);
  }

  const isWord = isTransmit(bus) ? sender.isHigh('enb').not() : sender.isHigh('val');
  const lost = pin.line === 'sop' ? 'lostStarts' : pin.line === 'eop' ? 'lostEnds' : undefined;
  let line = value;
  if (pin.line === 'dat')
    line = flipped(link, name, value, strikes(link, name, 'dataErrors', isWord));
  if (lost) line = mux(strikes(link, name, lost, isWord.and(value.any())), 0, value);
  return link.wire(name, line, { dead: 'low' });
}

/** Wires two ends of a bus together through the faults, and taps it for the trace. */
export function joinBus(link: LinkHarness, name: string, ends: readonly [Pins, Pins]): void {
  const { bus } = ends[0];
  const row: Partial<Record<Line, UInt>> = {};
  for (const pin of bus.level.pins(bus)) {
    const [sender, receiver] = pin.from === bus.layer ? ends : [ends[1], ends[0]];
    const isOnBus = receiver.has(pin.line);
    const value = isOnBus ? carried(link, name, sender, pin) : sender.value(pin.line);
    receiver.drive({ [pin.line]: value });
    row[pin.line] = value;
  }
  link.tap(name, row);
}
