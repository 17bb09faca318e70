import { streamOf, type Stream } from '@ip/blocks';
import { allOf, anyOf, bool, mux, reg, struct, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { TransferWord } from './burst-reader.js';
import { carryMessages, carryWords, checkBurstOptions, longestBurst } from './bursts.js';
import type { BurstMasterOptions, BurstOptions } from './bursts.js';
import type { AvalonMaster } from './ports.js';

export interface WriteTransfer {
  /** Begins a transfer, only while the writer is idle. */
  readonly start: Bool;
  /** In the port's units, and read only with `start`. Bits within a word are ignored. */
  readonly address: UInt;
  /** Taken from the clock after `start`, up to the last. */
  readonly words: Stream<TransferWord>;
}

interface BusSide {
  /** The address of a transfer, and later its end. */
  readonly messages: Stream<Struct<{ address: UInt; isEnd: Bool }>>;
  readonly words: Stream<UInt>;
  readonly level: UInt;
  readonly clearing: Bool;
}

/** Writes a burst once all its words are there. High when a transfer's last word was accepted. */
function issueWrites(
  m: Builder,
  port: AvalonMaster,
  options: BurstOptions,
  { messages, words, level, clearing }: BusSide,
): Bool {
  const countType = uintUpTo(options.burstTarget);
  const { isActive, hasEnded, isWriting, address, count, toLoad, data } = m.regs({
    isActive: reg(bool, { reset: false }),
    hasEnded: reg(bool, { reset: false }),
    isWriting: reg(bool, { reset: false }),
    address: reg(port.wordAddress.type),
    count: reg(countType),
    toLoad: reg(countType, { reset: 0 }),
    data: reg(words.payload.type),
  });
  const { isInBurst, advances } = m.named({
    isInBurst: toLoad.ne(0),
    advances: isWriting.not().or(port.accepts),
  });
  const isQuiet = m.name('is_quiet', isInBurst.or(isWriting).not());
  messages.ready.set(clearing.not().and(isActive.or(isQuiet)));
  const opens = m.name('opens', messages.fire.and(messages.payload.isEnd.not()));

  const { begins } = m.wires({ begins: bool });
  const longest = longestBurst(m, options, { clear: opens, step: begins });
  const isShort = m.name('is_short', level.lt(longest));
  const length = m.name('length', mux(isShort, level.resize(countType), longest));
  words.ready.set(allOf([isActive, advances, anyOf([isInBurst, isShort.not(), hasEnded])]));
  begins.set(words.fire.and(isInBurst.not()));

  // A burst must be finished even when the other side is reset, so its last word is repeated.
  const loads = m.name('loads', words.fire.or(allOf([isActive.not(), isInBurst, advances])));
  m.when(advances, () => isWriting.next(loads));
  m.when(words.fire, () => data.next(words.payload));
  m.when(loads, () => toLoad.next(mux(isInBurst, toLoad, length).subWrap(1)));
  m.when(begins, () => {
    address.next(address.addWrap(count.resize(address)));
    count.next(length);
  });
  m.when(opens, () => {
    address.next(messages.payload.address);
    count.next(0);
  });

  const isDone = m.name('is_done', allOf([hasEnded, isQuiet, level.eq(0), clearing.not()]));
  const stays = isDone.or(clearing).not();
  isActive.next(isActive.or(opens).and(stays));
  hasEnded.next(hasEnded.or(messages.fire.and(messages.payload.isEnd)).and(stays));

  port.drive({
    write: isWriting,
    address: address.shl(port.options.wordShift),
    burstCount: count.resize(port.command.burstCount),
    writeData: data,
  });
  return isDone;
}

/**
 * Writes runs of words, whose length need not be known beforehand, in bursts without gaps. It is
 * idle again once the bus has accepted the last word. With a domain of its own either side may be
 * reset alone: the rest of a transfer that the bus side's reset cuts short is dropped.
 */
export function burstWriter(
  m: Builder,
  name: string,
  port: AvalonMaster,
  options: BurstMasterOptions & WriteTransfer,
): { isIdle: Bool } {
  const { start, words, domain = m.domain } = options;
  checkBurstOptions(name, options, port.options.maxBurst);
  const [near, far] = [m.scope(name), m.in(domain).scope(`${name}_bus`)];
  const [outward, inward] = [
    { from: m.domain, to: domain },
    { from: domain, to: m.domain },
  ];
  const { isOpen, isEnding, isAwaited } = near.regs({
    isOpen: reg(bool, { reset: false }),
    isEnding: reg(bool, { reset: false }),
    isAwaited: reg(bool, { reset: false }),
  });

  const address = options.address.shr(port.options.wordShift);
  const message = streamOf(near, 'message', {
    valid: start.or(isEnding.and(isAwaited)),
    payload: struct({ address: address.type, isEnd: bool }).of({ address, isEnd: isEnding }),
  });
  const messages = carryMessages(near, 'messages', message, outward);
  const kept = streamOf(near, 'kept', {
    valid: allOf([words.valid, isOpen, isAwaited]),
    payload: words.payload.data,
  });
  const queue = carryWords(near, kept, { depth: options.fifoDepth, ...outward });
  const isDone = far.wire('has_finished', bool);
  const receipt = streamOf(far, 'receipt', { valid: isDone, payload: bool.of(true) });
  const receipts = carryMessages(near, 'receipts', receipt, inward);
  receipts.output.ready.set(true);
  isDone.set(
    issueWrites(far, port, options, {
      messages: messages.output,
      words: queue.output,
      level: queue.outputLevel,
      clearing: anyOf([messages.outputClearing, queue.outputClearing, receipts.inputClearing]),
    }),
  );

  const clearing = near.name(
    'clearing',
    anyOf([messages.inputClearing, queue.inputClearing, receipts.outputClearing]),
  );
  words.ready.set(isOpen.and(kept.ready.or(isAwaited.not())));
  const closes = words.fire.and(words.payload.isLast);
  isOpen.next(start.or(isOpen.and(closes.not())));
  isEnding.next(isAwaited.and(closes.or(isEnding.and(message.ready.not()))));
  isAwaited.next(start.or(isAwaited.and(receipts.output.valid.not())).and(clearing.not()));
  const isBusy = anyOf([isOpen, isEnding, isAwaited, clearing]);
  return { isIdle: near.name('is_idle', isBusy.not().and(message.ready)) };
}
