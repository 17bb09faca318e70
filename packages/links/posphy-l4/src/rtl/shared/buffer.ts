// The FIFO behind an Atlantic port.
import { atLeast, atlanticWord, type AtlanticOptions, type AtlanticWord } from '@ip/atlantic';
import {
  grayCounter,
  registerStage,
  simpleRam,
  streamOf,
  synchronize,
  type Stream,
} from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { allOf, anyOf, bool, mux, pack, reduceTree, struct, uint } from '@ip/hdl';
import type { Bool, Builder, SInt, Struct, UInt } from '@ip/hdl';
import type { Config } from '../../config.js';

/** The words of the user's ports, which are also what the buffers hold. */
export const userLink = (c: Config): AtlanticOptions => ({
  width: c.atlanticWidth,
  error: 'loose',
  ...(c.isShared && { addressWidth: 8, addressMode: 'interleaved' }),
});

export interface BufferInput {
  /** Words inside. It counts a write from the next clock on, and a read late but safely. */
  readonly level: UInt;
  readonly hasRoom: Bool;
  /** Out of reset. */
  readonly isReady: Bool;
}

export interface BufferOutput {
  /** Show-ahead. Words go to the banks in turn, so that two can be read in a clock. */
  readonly banks: readonly Stream<AtlanticWord>[];
  /** Words that can be read with no gap. */
  readonly level: UInt;
  /** `level >= words`, from a register. */
  readonly holds: (name: string, words: UInt) => Bool;
  /** One of them ends a packet. At most one such may be read in a clock. */
  readonly hasEnd: Bool;
  /** A word that is read on this clock has bad parity. */
  readonly isCorrupt: Bool;
}

export interface BufferSides {
  readonly writer: Builder;
  readonly reader: Builder;
  readonly banks: 1 | 2;
}

interface Count {
  readonly near: UInt;
  readonly far: UInt;
  readonly isReady: Bool;
}

function countFor(from: Builder, to: Builder, name: string, width: number, step: Bool): Count {
  if (from.domain.sharesClockWith(to.domain)) {
    const count = from.reg(name, uint(width), { reset: 0 });
    from.when(step, () => count.next(count.addWrap(1)));
    return { near: count, far: count, isReady: bool.of(true) };
  }
  const { value, crossed, clearing } = grayCounter(from, name, {
    width,
    enable: step,
    to: to.domain,
  });
  const far = to.delay(`${name}_crossed`, crossed, { reset: 0 });
  return { near: value, far, isReady: clearing.not() };
}

/** A register: `spare`, less one for each of `takes` that is high, is not negative. */
function willLeave(m: Builder, name: string, spare: SInt, takes: readonly Bool[]): Bool {
  // `takes` settle late in the clock, so they only choose among the answers.
  const size = spare.asUnsigned().truncate(spare.width - 1);
  const suffices = mux(
    allOf(takes),
    atLeast(size, takes.length),
    anyOf(takes).not().or(size.any()),
  );
  return m.delay(name, spare.msb.not().and(suffices), { reset: false });
}

type StoredWord = Struct<{ word: AtlanticWord; parity: UInt }>;

function withParity(c: Config, word: AtlanticWord): StoredWord {
  const bytes = range(c.parityProtectedMemory ? c.atlanticBytes : 0);
  const parity = pack(bytes.map((byte) => word.dat.slice(8 * byte + 7, 8 * byte).parity()));
  return struct({ word: atlanticWord(userLink(c)), parity: parity.type }).of({ word, parity });
}

/** The words of one bank, of which `known` have been written. */
function bankOf(
  { writer, reader: m }: Omit<BufferSides, 'banks'>,
  c: Config,
  write: { address: UInt; data: StoredWord; enable: Bool },
  known: UInt,
): Stream<StoredWord> {
  const fetched = m.reg('fetched', known.type, { reset: 0 });
  const isShowing = m.reg('showing', bool, { reset: false });
  const fetches = m.wire('fetches', bool);
  const payload = simpleRam(m, 'ram', {
    depth: 2 ** write.address.width,
    write: { ...write, domain: writer.domain },
    read: { address: fetched.truncate(write.address.width), enable: fetches },
  });
  const words = streamOf(m, 'read', { valid: isShowing, payload });
  const movesOn = isShowing.not().or(words.ready);
  fetches.set(movesOn.and(fetched.ne(known)));
  m.when(movesOn, () => isShowing.next(fetches));
  m.when(fetches, () => fetched.next(fetched.addWrap(1)));
  return c.fifoRamBlocks === 4 ? registerStage(m, 'head', words) : words;
}

/** Stores `word` on each clock with `writes`, which needs `hasRoom`. */
export function packetBuffer(
  { writer, reader, banks: bankCount }: BufferSides,
  c: Config,
  { word, writes }: { word: AtlanticWord; writes: Bool },
): { input: BufferInput; output: BufferOutput } {
  // A count has a bit more than an address, which tells full from empty.
  const width = clog2(c.bufferWords) + 1;
  const bankBits = clog2(bankCount);
  const written = countFor(writer, reader, 'written', width, writes);
  const data = writer.name('stored', withParity(c, word));

  const banks = range(bankCount).map((bank) => {
    const enable = writes.and(written.near.truncate(bankBits).eq(bank));
    const address = written.near.slice(width - 2, bankBits);
    const known = written.far.addWrap(bankCount - 1 - bank).shr(bankBits);
    return bankOf(
      { writer, reader: reader.scope(`bank${bank}`) },
      c,
      { address, data, enable },
      known,
    );
  });
  const reads = banks.map(({ fire }, bank) => countFor(reader, writer, `read${bank}`, width, fire));
  const readOn = (side: 'near' | 'far'): UInt =>
    reduceTree(
      reads.map((count) => count[side]),
      (a, b) => a.addWrap(b),
    );

  // Between clocks an end sets out after its word, so that it cannot arrive first.
  const isOneClock = writer.domain.sharesClockWith(reader.domain);
  const writesEnd = writes.and(word.eop);
  const endSetsOut = isOneClock
    ? writesEnd
    : writer.delay('wrote_end', writesEnd, { reset: false });
  const ends = countFor(writer, reader, 'ends', width, endSetsOut);
  const endsRead = reader.reg('ends_read', uint(width), { reset: 0 });
  const readsEnd = anyOf(banks.map(({ fire, payload }) => fire.and(payload.word.eop)));
  reader.when(readsEnd, () => endsRead.next(endsRead.addWrap(1)));

  // What `bankOf` knows now is at the head after the RAM's read, and this is a clock short of that.
  const soonShown = (name: string, count: UInt): UInt =>
    c.fifoRamBlocks === 4 ? reader.delay(`${name}_fetched`, count, { reset: 0 }) : count;
  const arriving = soonShown('written', written.far);
  const fires = banks.map(({ fire }) => fire);
  const holds = (name: string, words: UInt): Bool =>
    willLeave(reader, name, arriving.subWrap(readOn('near')).sub(words), fires);
  // An end may be read before it is counted, and the difference is then negative.
  const spareEnds = soonShown('ends', ends.far).addWrap(endsRead.not()).asSigned();
  const shown = reader.delay('written_shown', arriving, { reset: 0 });
  const isCorrupt = anyOf(
    banks.map(({ fire, payload }) =>
      fire.and(withParity(c, payload.word).parity.ne(payload.parity)),
    ),
  );

  const readerIsReady = reader.delay('is_reading', allOf(reads.map(({ isReady }) => isReady)), {
    reset: false,
  });
  const isReady = allOf([
    isOneClock ? readerIsReady : synchronize(writer, 'is_reading', readerIsReady, { reset: false }),
    written.isReady,
    ends.isReady,
  ]);
  const level = writer.name('write_level', written.near.subWrap(readOn('far')));
  return {
    input: { level, hasRoom: isReady.and(level.msb.not()), isReady },
    output: {
      banks: banks.map((bank) => bank.map((stored) => stored.word)),
      level: reader.name('read_level', shown.subWrap(readOn('near'))),
      holds,
      hasEnd: willLeave(reader, 'has_end', spareEnds, [readsEnd]),
      isCorrupt,
    },
  };
}
