// What the benches of the two clocked cores share.
import { checkAvalonMm, orNoise, type AvalonMaster } from '@ip/avalon';
import type { Harness, Tables } from '@ip/bench';
import { range } from '@ip/common';
import { bool, pack, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';
import type { Access, Reply } from '@ip/video';
import { pin, type Wiring } from './line.js';

/** `is_clk` is so near `ratio` times as fast that latency is steady, yet their edges slide. */
export function benchPeriods(sameClock: boolean, ratio: number): Record<string, number> {
  return sameClock ? {} : { main: 10_000, vid: ratio * 10_000 + 1 };
}

/** The harness on the video's clock. */
export const videoHarness = (h: Harness, { sameClock }: { sameClock: boolean }): Harness =>
  sameClock ? h : h.in('vid');

/** A value of either clock, as `m` samples it. Only a bench may cross like this. */
export function sampled<S extends Signal>(m: Builder, name: string, value: S): S {
  return m.delay(name, value, { reset: value.type.zero as never, crossing: 'data' });
}

/** High once `isWaiting` has been so for that many clocks. */
export function hasWaited(m: Builder, name: string, clocks: number, isWaiting: Bool): Bool {
  const waited = m.reg(name, uintUpTo(clocks), { reset: 0 });
  m.when(waited.ne(clocks), () => waited.next(waited.addWrap(1)));
  m.when(isWaiting.not(), () => waited.next(0));
  return waited.eq(clocks);
}

type PinName = keyof typeof pin;
const pinNames = Object.keys(pin) as PinName[];

/** Signals as the bits of `Line.pins`. */
export function packPins(signals: Partial<Record<PinName, Bool | undefined>>): UInt {
  return pack(pinNames.map((name) => signals[name] ?? bool.of(false)));
}

export const pinsType = uint(pinNames.length);

export const pinOf = (pins: UInt, name: PinName): Bool => pins.bit(pinNames.indexOf(name));

/** High from the first active sample on. */
export function hasSeenSample(m: Builder, wiring: Wiring, pins: UInt, symbol: UInt): Bool {
  const hasSeen = m.reg('has_seen_sample', bool, { reset: false });
  let isSample = pinOf(pins, 'datavalid');
  if (wiring.isEmbedded) {
    const delay = (earlier: Bool, age: number): Bool =>
      m.delay(`trs${age}`, earlier, { reset: false });
    const isXyz = range(3).reduce(delay, pinOf(pins, 'trs'));
    const hasNoVOrH = symbol
      .shr(symbol.width - 4)
      .truncate(2)
      .eq(0);
    isSample = delay(isXyz.and(hasNoVOrH), 3);
  }
  hasSeen.next(hasSeen.or(isSample));
  return hasSeen.or(isSample);
}

/** An access as one column of a feed: its data, its address and whether it writes. */
export const accessType = uint(26);

export function accessWord(access: Access): number {
  const address = access.address << 16;
  return access.kind === 'read' ? address : (1 << 25) | address | (access.data & 0xffff);
}

export const isWrite = (word: UInt): Bool => word.msb;

/** Makes the access while `isDue`, and captures what it reads. High when it is over. */
export function playAccess(h: Harness, port: AvalonMaster, isDue: Bool, word: UInt): Bool {
  const isAsked = h.m.reg('av_is_asked', bool, { reset: false });
  isAsked.next(isAsked.or(port.reads).and(port.returns.not()));
  const address = word.shr(16).truncate(port.options.addressWidth);
  port.drive({
    read: isDue.and(isWrite(word).not()).and(isAsked.not()),
    write: isDue.and(isWrite(word)),
    address: orNoise(h, 'av_address', isDue, address),
    writeData: word.truncate(16),
  });
  checkAvalonMm(h.m, 'av', port);
  h.capture('av', port.returns, { data: port.reply.readData });
  return port.writes.or(port.returns);
}

export function repliesOf(captured: Tables): Reply[] {
  const words: ArrayLike<number | bigint> = captured.av?.data ?? [];
  return Array.from(words, (data) => ({ kind: 'reply', port: 0, data: Number(data) }));
}
