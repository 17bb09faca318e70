import { dualClockFifo, fifo, grayCounter, streamOf, type Stream } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, mux, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Domain, Signal, UInt } from '@ip/hdl';
import { formatOf, requireWhole, type AtlanticOptions } from '../options.js';
import { absentLines, atLeast, atlanticWord, wordLines, type AtlanticWord } from '../word.js';
import { isAwake } from './streams.js';

export interface PacketFifoOptions {
  /** In words. A packet's last bytes take a whole one. */
  readonly depth: number;
  /** The domains that write and read. Each is by default the builder's. */
  readonly from?: Domain;
  readonly to?: Domain;
}

/** The two marks of a flag with hysteresis, in words. Equal ones remove the hysteresis. */
export interface Marks {
  readonly threshold: number;
  readonly burst: number;
}

/** Each side counts its own transfers from the next clock on, and the other's late but safely. */
export interface PacketFifo {
  readonly depth: number;
  readonly output: Stream<AtlanticWord>;
  /** On the writing side: words inside. */
  readonly inputLevel: UInt;
  /** On the writing side: there is room for this many words. Low in reset. */
  hasRoomFor(words: number): Bool;
  /** On the reading side: words inside. */
  readonly outputLevel: UInt;
  /** On the reading side: the end of a packet is inside. */
  readonly hasEnd: Bool;
}

interface Store {
  readonly output: Stream<Signal>;
  readonly inputLevel: UInt;
  readonly outputLevel: UInt;
  readonly isOpen: Bool;
  readonly hasEnd: Bool;
}

interface Ends {
  readonly pushed: Bool;
  readonly popped: Bool;
}

function storeOnOneClock(m: Builder, input: Stream<Signal>, depth: number, ends: Ends): Store {
  const { output, level } = fifo(m, 'store', input, { depth });
  const count = m.reg('ends', uintUpTo(depth), { reset: 0 });
  m.when(ends.pushed.xor(ends.popped), () =>
    count.next(count.addWrap(mux(ends.popped, count.type.max, count.type.of(1)))),
  );
  return { output, inputLevel: level, outputLevel: level, isOpen: isAwake(m), hasEnd: count.any() };
}

function storeOnTwoClocks(
  m: Builder,
  input: Stream<Signal>,
  { depth, from, to }: Required<PacketFifoOptions>,
  ends: Ends,
): Store {
  const width = clog2(depth) + 1;
  const pushed = grayCounter(m, 'ends', { width, enable: ends.pushed, from, to });

  const mayPush = pushed.clearing.not();
  const gated = streamOf(m, 'gated', { valid: input.valid.and(mayPush), payload: input.payload });
  input.ready.set(gated.ready.and(mayPush));
  const store = dualClockFifo(m, 'store', gated, { depth, from, to });

  // Two registers bring an end's count level with its word. If either synchronizer is a clock
  // late, it is still counted no sooner than the level counts the word, and no later than its pop.
  const reader = m.in(to.withReset(store.outputClearing));
  const arrived = reader.delay('ends_arrived', pushed.crossed, { reset: 0 });
  const known = reader.delay('ends_known', arrived, { reset: 0 });
  const popped = reader.reg('ends_popped', uint(width), { reset: 0 });
  m.when(ends.popped, () => popped.next(popped.addWrap(1)));
  const hasEnd = known.ne(popped);
  return { ...store, isOpen: mayPush.and(store.inputClearing.not()), hasEnd };
}

/** A show-ahead FIFO in RAM, on one clock or two, that keeps each word's flags and counts ends. */
export function packetFifo(
  m: Builder,
  name: string,
  input: Stream<AtlanticWord>,
  link: AtlanticOptions,
  { depth, from = m.domain, to = m.domain }: PacketFifoOptions,
): PacketFifo {
  requireWhole(`the depth of ${name}`, depth, 2, 2 ** 20);
  const scope = m.in(from).scope(name);
  const type = atlanticWord(link);
  const lines = wordLines(link);
  const stored = struct<Record<string, Signal>>(
    Object.fromEntries(lines.map((line) => [line, type.fields[line]])),
  );
  const packed = input.map((word) =>
    stored.of(Object.fromEntries(lines.map((line) => [line, word[line]]))),
  );

  const ends = scope.wires({ pushed: bool, popped: bool });
  const store = from.sharesClockWith(to)
    ? storeOnOneClock(scope, packed, depth, ends)
    : storeOnTwoClocks(scope, packed, { depth, from, to }, ends);
  const output = store.output.map((bits) => {
    const fields = bits.as(stored);
    const present = Object.fromEntries(lines.map((line) => [line, fields[line]]));
    return type.of({ dat: 0, ...absentLines, ...present });
  });
  const { packets } = formatOf(link);
  ends.pushed.set(input.fire.and(input.payload.eop).and(packets));
  ends.popped.set(output.fire.and(output.payload.eop).and(packets));

  const { inputLevel, outputLevel, isOpen } = store;
  const hasRoomFor = (words: number): Bool =>
    isOpen.and(atLeast(inputLevel, depth - words + 1).not());
  return { depth, output, inputLevel, outputLevel, hasRoomFor, hasEnd: store.hasEnd.and(packets) };
}

function withHysteresis(m: Builder, name: string, rises: Bool, stays: Bool): Bool {
  const was = m.reg(`${name}_was`, bool, { reset: false });
  const flag = m.name(name, rises.or(was.and(stays)));
  was.next(flag);
  return flag;
}

/** On the writing side: rises when `threshold` words are free, and falls below `burst`. */
export function spaceFlag(m: Builder, name: string, queue: PacketFifo, marks: Marks): Bool {
  requireWhole(`the threshold of ${name}`, marks.threshold, 1, queue.depth);
  requireWhole(`the burst of ${name}`, marks.burst, 1, marks.threshold);
  return withHysteresis(m, name, queue.hasRoomFor(marks.threshold), queue.hasRoomFor(marks.burst));
}

/**
 * On the reading side: rises above `threshold` words, and falls at `burst`. Unless `onEnd` is
 * false, it is also high while the end of a packet is inside. It is never high without a word.
 */
export function dataFlag(
  m: Builder,
  name: string,
  { depth, output, outputLevel, hasEnd }: PacketFifo,
  { threshold, burst, onEnd = true }: Marks & { readonly onEnd?: boolean },
): Bool {
  requireWhole(`the threshold of ${name}`, threshold, 0, depth - 1);
  requireWhole(`the burst of ${name}`, burst, 0, threshold);
  const rises = atLeast(outputLevel, threshold + 1).or(hasEnd.and(onEnd));
  return withHysteresis(m, name, rises, atLeast(outputLevel, burst + 1)).and(output.valid);
}

/**
 * The least depth at which a writer that obeys `space` and a reader that obeys `data` cannot both
 * be left waiting in mid-packet. On two clocks the reader may miss the peak that stopped the writer.
 */
export function leastDepthFor(space: Marks, data: Marks, dualClock: boolean): number {
  if (dualClock) return space.threshold + data.threshold;
  return Math.max(space.threshold + data.burst, space.burst + data.threshold);
}
