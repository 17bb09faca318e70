import { streamOf, type Stream } from '@ip/blocks';
import { allOf, bool, mux, reg, struct, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { carryMessages, carryWords, checkBurstOptions, longestBurst } from './bursts.js';
import type { BurstMasterOptions, BurstOptions } from './bursts.js';
import type { AvalonMaster } from './ports.js';

/** A word of a transfer. */
export type TransferWord = Struct<{ data: UInt; isLast: Bool }>;

export interface ReadTransfer {
  /** Begins a transfer, only while `isIdle`. The other two are read on this clock alone. */
  readonly start: Bool;
  /** In the port's units. Bits within a word are ignored. */
  readonly address: UInt;
  /** One or more. */
  readonly words: UInt;
}

export interface BurstReader {
  readonly isIdle: Bool;
  readonly words: Stream<TransferWord>;
}

interface BusSide {
  readonly requests: Stream<Struct<{ address: UInt; words: UInt }>>;
  /** The words in the FIFO. */
  readonly level: UInt;
  readonly clearing: Bool;
}

/** Issues the bursts of each request. High while the data that returns is wanted. */
function issueReads(
  m: Builder,
  port: AvalonMaster,
  options: BurstOptions,
  { requests, level, clearing }: BusSide,
): Bool {
  const { fifoDepth, burstTarget } = options;
  const { isReading, isStale, address, toAsk, count, owed } = m.regs({
    isReading: reg(bool, { reset: false }),
    isStale: reg(bool, { reset: false }),
    address: reg(port.wordAddress.type),
    toAsk: reg(requests.payload.words.type, { reset: 0 }),
    count: reg(uintUpTo(burstTarget)),
    owed: reg(uintUpTo(fifoDepth), { reset: 0 }),
  });
  const isLive = m.name('is_live', clearing.or(isStale).not());
  requests.ready.set(isLive);

  const longest = longestBurst(m, options, { clear: requests.fire, step: port.reads });
  const hasRoom = m.name('has_room', level.add(owed).le(fifoDepth - burstTarget));
  m.when(allOf([isLive, isReading.not(), toAsk.ne(0), hasRoom]), () => {
    isReading.next(true);
    count.next(mux(toAsk.lt(longest), toAsk.resize(count), longest));
  });
  m.when(port.reads, () => {
    isReading.next(false);
    address.next(address.addWrap(count.resize(address)));
    toAsk.next(toAsk.subWrap(count.resize(toAsk)));
  });
  m.when(requests.fire, () => {
    address.next(requests.payload.address);
    toAsk.next(requests.payload.words);
  });
  const asked = mux(port.reads, count.resize(owed), 0);
  owed.next(owed.addWrap(asked).subWrap(port.returns.bits.resize(owed)));

  // The bus must be served to the end of what it was asked, even when the other side is reset.
  isStale.next(clearing.or(isStale.and(isReading.or(owed.ne(0)))));
  m.when(isLive.not(), () => toAsk.next(0));

  port.drive({
    read: isReading,
    address: address.shl(port.options.wordShift),
    burstCount: count.resize(port.command.burstCount),
  });
  return isLive;
}

/**
 * Reads runs of words in bursts, one transfer at a time. A burst is asked for only once its data
 * has room, so the latency may be anything. With a domain of its own either side may be reset
 * alone: a transfer that the bus side's reset cuts short ends with zeros.
 */
export function burstReader(
  m: Builder,
  name: string,
  port: AvalonMaster,
  options: BurstMasterOptions & ReadTransfer,
): BurstReader {
  const { start, words, domain = m.domain } = options;
  checkBurstOptions(name, options, port.options.maxBurst);
  const [near, far] = [m.scope(name), m.in(domain).scope(`${name}_bus`)];

  const address = options.address.shr(port.options.wordShift);
  const request = struct({ address: address.type, words: words.type }).of({ address, words });
  const sent = streamOf(near, 'request', { valid: start, payload: request });
  const requests = carryMessages(near, 'requests', sent, { from: m.domain, to: domain });
  const isWanted = far.wire('is_wanted', bool);
  const returned = streamOf(far, 'returned', {
    valid: port.returns.and(isWanted),
    payload: port.reply.readData,
  });
  far.assert(returned.ready.or(returned.valid.not()), `${name}: a word came that has no room`);
  const queue = carryWords(near, returned, {
    depth: options.fifoDepth,
    from: domain,
    to: m.domain,
  });
  isWanted.set(
    issueReads(far, port, options, {
      requests: requests.output,
      level: queue.inputLevel,
      clearing: requests.outputClearing.or(queue.inputClearing),
    }),
  );

  const clearing = near.name('clearing', requests.inputClearing.or(queue.outputClearing));
  const isBusy = near.reg('is_busy', bool, { reset: false });
  const toGive = near.reg('to_give', words.type);
  const isLost = domain === m.domain ? undefined : near.reg('is_lost', bool, { reset: false });
  isLost?.next(clearing.or(isBusy.and(isLost)));
  const givesZeros = isLost ?? bool.of(false);

  const given = streamOf(near, 'words', {
    valid: isBusy.and(queue.output.valid.or(givesZeros)),
    payload: struct({ data: returned.payload.type, isLast: bool }).of({
      data: mux(givesZeros, 0, queue.output.payload),
      isLast: toGive.eq(1),
    }),
  });
  queue.output.ready.set(given.ready);
  m.when(given.fire, () => {
    toGive.next(toGive.subWrap(1));
    isBusy.next(given.payload.isLast.not());
  });
  m.when(start, () => {
    toGive.next(words);
    isBusy.next(true);
  });
  const isIdle = near.name('is_idle', allOf([isBusy.not(), clearing.not(), sent.ready]));
  return { isIdle, words: given };
}
