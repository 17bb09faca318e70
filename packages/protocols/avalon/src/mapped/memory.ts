import type { Harness } from '@ip/bench';
import { range } from '@ip/common';
import { anyOf, bool, mux, struct, uint, uintUpTo, type Bool, type UInt } from '@ip/hdl';
import { noiseOf, orNoise } from '../noise.js';
import { requireWhole, requireWith } from '../require.js';
import { fitted, type Whole } from '../values.js';
import type { BurstPlace } from './adapters.js';
import { backlog, tally } from './backlog.js';
import { watchAvalonMm } from './checker.js';
import { byLane } from './lanes.js';
import { avalonResponses } from './options.js';
import type { AvalonSlave } from './ports.js';

export interface AvalonMemoryOptions {
  readonly words: number;
  /** The address of the first word, in the port's own units. By default 0. */
  readonly base?: Whole;
  /** The first words. The rest read as noise until they are written. */
  readonly initial?: readonly Whole[];
  /** The least clocks from a command to `readdatavalid` or `writeresponsevalid`. By default 1. */
  readonly latency?: number;
}

/** The word that the memory reads or writes on this clock, for tests to capture. */
export interface MemoryAccess {
  readonly reads: Bool;
  readonly writes: Bool;
  /** Counted from the memory's first word. */
  readonly index: UInt;
}

/** The word that a port asks of what lies behind it, on this clock. */
export interface WordAccess {
  readonly reads: Bool;
  readonly writes: Bool;
  /** In words. It has a bit more than the port's, for a burst that runs off the top. */
  readonly address: UInt;
}

const maxWords = 2 ** 24;
const maxLatency = 100_000;

/** Reads or writes the word at `address`, and returns it as it was. */
function storage(
  h: Harness,
  name: string,
  port: AvalonSlave,
  { words, base = 0, initial = [] }: AvalonMemoryOptions,
  { reads, writes, address }: WordAccess,
): { index: UInt; word: UInt } {
  const { options, command } = port;
  const first = fitted(`memory ${name}: base`, base, uint(options.addressWidth));
  const isAligned = BigInt.asUintN(options.wordShift, first) === 0n;
  requireWith(`memory ${name}: base`, true, 'the address of a whole word', isAligned);

  const type = struct({ data: uint(options.dataWidth), known: uint(options.symbols) });
  const contents = initial.map((value, index) => ({
    data: fitted(`memory ${name}: word ${index}`, value, uint(options.dataWidth)),
    known: uint(options.symbols).max,
  }));
  const cells = h.m.memory(`${name}_cells`, { type, depth: words, initial: contents });

  const offset = h.m.name(`${name}_offset`, address.sub(first >> BigInt(options.wordShift)));
  const isInside = offset.ge(0).and(offset.lt(words));
  h.m.assert(isInside.or(reads.or(writes).not()), `${name}: the address is outside the memory`);
  const index = offset.bits.resize(cells.addressType);
  const enable = reads.or(writes).and(isInside);
  const cell = h.m.name(`${name}_cell`, cells.readAsync({ address: index, enable }));

  const data = byLane(port, command.byteEnable, { fresh: command.writeData, old: cell.data });
  const known = cell.known.or(command.byteEnable);
  cells.write({ address: index, enable: writes.and(isInside), data: { data, known } });
  const noise = noiseOf(h, `${name}_unwritten`, cell.data.type);
  return { index, word: byLane(port, cell.known, { fresh: cell.data, old: noise }) };
}

/** Gives queued replies in order, late at random. High while the command must wait for room. */
function replyLate(
  h: Harness,
  name: string,
  port: AvalonSlave,
  latency: number,
  fetch: { reads: Bool; isLast: Bool; word: UInt; burst: BurstPlace },
): Bool {
  const { options, command } = port;
  const m = h.m.scope(name);
  const now = m.reg('now', uint(32), { reset: 0 });
  now.next(now.addWrap(1));

  const awaitsResponse = port.writes.and(fetch.burst.isLast).and(options.writeResponseValid);
  const type = struct({ isRead: bool, isLast: bool, word: fetch.word.type, time: now.type });
  const { replies } = m.wires({ replies: bool });
  const { hasEntry, oldest } = backlog(m, 'queue', {
    depth: options.maxPendingReads * options.maxBurst + options.maxPendingWrites,
    push: fetch.reads.or(awaitsResponse),
    entry: type.of({ isRead: fetch.reads, isLast: fetch.isLast, word: fetch.word, time: now }),
    pop: replies,
  });
  // Without waitrequest nothing would stop late replies from piling up.
  const dawdles = options.waitRequest ? h.stall(`${name}_late`) : bool.of(false);
  replies.set(hasEntry.and(now.subWrap(oldest.time).ge(latency)).and(dawdles.not()));
  h.busy(hasEntry);

  const readDataValid = replies.and(oldest.isRead);
  const writeResponseValid = replies.and(oldest.isRead.not());
  const readData = orNoise(h, `${name}_data`, readDataValid, oldest.word);
  port.drive({ readData, readDataValid, writeResponseValid });

  const isFull = (label: string, max: number, up: Bool, down: Bool): Bool =>
    tally(m, label, { max, up, down }).now.eq(max).and(down.not());
  const finishesRead = readDataValid.and(oldest.isLast);
  const readsFull = isFull('reads', options.maxPendingReads, port.reads, finishesRead);
  const writesFull = isFull('writes', options.maxPendingWrites, awaitsResponse, writeResponseValid);
  return command.read.and(readsFull).or(command.write.and(writesFull));
}

function replyOnTime(h: Harness, name: string, port: AvalonSlave, word: UInt): Bool {
  const due = range(port.options.readLatency).reduce(
    (earlier, stage) => h.m.delay(`${name}_word${stage}`, earlier),
    word,
  );
  port.drive({ readData: orNoise(h, `${name}_data`, port.returns, due) });
  return bool.of(false);
}

function checkTiming(name: string, { options }: AvalonSlave, latency: number): void {
  const { waitRequest, readDataValid, writeResponseValid } = options;
  requireWhole(`memory ${name}: latency`, latency, 1, maxLatency);
  const canBeLate = waitRequest && (readDataValid || writeResponseValid);
  requireWith(`memory ${name}: latency`, latency > 1, 'waitRequest and readDataValid', canBeLate);
  const readsBursts = options.read && options.maxBurst > 1;
  requireWith(`memory ${name}: a read burst`, readsBursts, 'waitRequest', waitRequest);
}

/**
 * The timing and the rule checker of {@link serveAvalonMm}, before words that `access` keeps, so
 * that several ports can share them. `isBusy` is high while a command waits or a reply is owed.
 */
export function serveWords(
  h: Harness,
  name: string,
  port: AvalonSlave,
  { latency = 1, access }: { latency?: number; access: (word: WordAccess) => UInt },
): WordAccess & { isBusy: Bool; isFirst: Bool } {
  checkTiming(name, port, latency);
  const { options, command, writes } = port;
  const m = h.m.scope(name);
  const { burst, owesReply } = watchAvalonMm(h, name, port);

  // A burst is fetched before the next command is taken, so that no write can overtake it.
  const toFetch = m.reg('to_fetch', command.burstCount.type, { reset: 0 });
  const isFetching = m.name('is_fetching', toFetch.ne(0));
  const reads = port.reads.or(isFetching);
  const wordsLeft = mux(isFetching, toFetch, command.burstCount);
  m.when(reads, () => toFetch.next(wordsLeft.subWrap(1)));

  // The extra bit keeps a burst that runs off the top from wrapping round into the memory.
  const following = m.reg('following', uint(port.wordAddress.width + 1));
  const continues = isFetching.or(burst.isFirst.not());
  const address = mux(continues, following, port.wordAddress.extend(following));
  m.when(reads.or(writes), () => following.next(address.addWrap(1)));

  const word = access({ reads, writes, address });
  const fetch = { reads, isLast: wordsLeft.eq(1), word, burst };
  const isFull =
    options.readDataValid || options.writeResponseValid
      ? replyLate(h, name, port, latency, fetch)
      : replyOnTime(h, name, port, word);
  port.drive({
    waitRequest: options.waitRequest && anyOf([h.stall(`${name}_wait`), isFetching, isFull]),
    response: avalonResponses.okay,
  });
  h.busy(anyOf([command.read, command.write, port.returns]));
  const isBusy = anyOf([command.read, command.write, owesReply]);
  return { reads, writes, address, isBusy, isFirst: continues.not() };
}

/**
 * A memory behind a port, with the rule checker. Where the port's timing allows, it waits and
 * replies late at random. An address outside it fails the simulation.
 */
export function serveAvalonMm(
  h: Harness,
  name: string,
  port: AvalonSlave,
  memory: AvalonMemoryOptions,
): MemoryAccess {
  requireWhole(`memory ${name}: words`, memory.words, 1, maxWords);
  const index = h.m.wire(`${name}_index`, uintUpTo(memory.words - 1));
  const { reads, writes } = serveWords(h, name, port, {
    latency: memory.latency,
    access(asked) {
      const stored = storage(h, name, port, memory, asked);
      index.set(stored.index);
      return stored.word;
    },
  });
  return { reads, writes, index };
}
