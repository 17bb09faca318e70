import { counter, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, reg, struct, typeOf } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { MultConfig } from '../params.js';
import { scheduleOf } from './schedule.js';
import { digits, doubleBuffer } from './stores.js';

export type Pass = Struct<{ buffer: UInt; run: UInt; isLastRun: Bool; endsProduct: Bool }>;

export interface Fetch {
  /** The pass that is being prepared. */
  readonly next: Pass;
  /** It starts: its last elements are read on this clock. */
  readonly starts: Bool;
  /** Its run of a row of A, from `READ_CLOCKS` after its first column is read. */
  readonly row: readonly UInt[];
}

/** Gathers the words of a pass, and holds them while those of the next are gathered. */
function rowRegisters(
  m: Builder,
  words: readonly UInt[],
  { count, reads, starts }: { count: number; reads: Bool; starts: Bool },
): UInt[] {
  const arrives = m.delay('arrives', reads);
  const isComplete = m.delay('is_complete', m.delay('started', starts));
  const gathered = range(count).map((lane) => m.reg(`gathered${lane}`, words[0]!.type));
  const incoming = [...gathered.slice(words.length), ...words];
  m.when(arrives, () => gathered.forEach((each, lane) => each.next(incoming[lane]!)));

  return gathered.map((each, lane) => {
    const held = m.reg(`row${lane}`, each.type);
    m.when(isComplete, () => held.next(each));
    return held;
  });
}

/** Stores A, and reads it for one pass after another. The last read of each waits for `mayStart`. */
export function fetchRows(
  m: Builder,
  config: MultConfig,
  elements: Stream<UInt>,
  mayStart: Bool,
): Fetch {
  const { rowsA, vectorSize, memoryBlocks, runs } = config;
  const { fetchClocks, groupRows } = scheduleOf(config);
  const [word, member, group] = [fetchClocks, groupRows, rowsA / groupRows];
  const reads = m.wire('reads', bool);

  const loadOrder = { bank: memoryBlocks, word, run: runs, member, group };
  const load = digits(m.scope('load'), loadOrder, elements.fire);
  const at = digits(m.scope('fetch'), { word, member, run: runs, group }, reads);
  const buffer = counter(m, 'fetch_buffer', { modulus: 2, enable: at.wraps }).value;
  const placeOf = (of: typeof at): UInt[] =>
    [of.group, of.member, of.run, of.word].map(({ value }) => value);

  const store = doubleBuffer(m, elements, {
    banks: memoryBlocks,
    write: { bank: load.bank.value, place: placeOf(load), endsMatrix: load.wraps },
    read: { buffer, place: placeOf(at), enable: reads },
    release: at.wraps,
  });
  reads.set(store.isFull(buffer).and(at.word.isLast.not().or(mayStart)));
  const starts = m.name('starts', reads.and(at.word.isLast));

  const type = struct({
    buffer: buffer.type,
    run: at.run.value.type,
    isLastRun: bool,
    endsProduct: bool,
  });
  const endsProduct = at.member.isLast.and(at.run.isLast).and(at.group.isLast);
  return {
    next: type.of({ buffer, run: at.run.value, isLastRun: at.run.isLast, endsProduct }),
    starts,
    row: rowRegisters(m, store.words, { count: vectorSize, reads, starts }),
  };
}

export interface Sweep {
  /** B is there for the next pass, and this one reads no column after this clock. */
  readonly isReady: Bool;
  readonly pass: Pass;
  readonly reads: Bool;
  /** A run of a column of B, `READ_CLOCKS` after its read. */
  readonly column: readonly UInt[];
}

/** Stores B, and reads a run of each of its columns in every pass. */
export function sweepColumns(
  m: Builder,
  config: MultConfig,
  elements: Stream<UInt>,
  { next, starts }: Fetch,
): Sweep {
  const { columnsB, vectorSize, runs } = config;
  const { passClocks } = scheduleOf(config);
  const loadOrder = { column: columnsB, bank: vectorSize, run: runs };
  const load = digits(m.scope('load'), loadOrder, elements.fire);

  const { isActive, pass } = m.regs({
    isActive: reg(bool, { reset: false }),
    pass: reg(typeOf(next)),
  });
  const slot = counter(m, 'slot', { modulus: passClocks, enable: isActive });
  isActive.next(starts.or(isActive.and(slot.isLast.not())));
  m.when(starts, () => pass.next(next));

  const reads = m.name('reads', isActive.and(slot.value.le(columnsB - 1)));
  const column = slot.value.truncate(load.column.value.width);
  const store = doubleBuffer(m, elements, {
    banks: vectorSize,
    write: {
      bank: load.bank.value,
      place: [load.run.value, load.column.value],
      endsMatrix: load.wraps,
    },
    read: { buffer: pass.buffer, place: [pass.run, column], enable: reads },
    // The next B comes a column a clock at most, so it stays behind the last pass.
    release: isActive.and(slot.value.eq(0)).and(pass.endsProduct),
  });

  return {
    isReady: store.isFull(next.buffer).and(isActive.not().or(slot.isLast)),
    pass,
    reads,
    column: store.words.map((word, lane) => m.delay(`column${lane}`, word)),
  };
}
