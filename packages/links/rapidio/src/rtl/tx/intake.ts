import type { RamWrite, Stream } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { allOf, concat, mux, reg, select, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Reg, UInt } from '@ip/hdl';
import { packetBlocks, type LinkConfig } from '../../params.js';
import type { Choice } from '../parts.js';
import { blockNumber, type Entry, type Filled } from './blocks.js';

/** A place in the ring of each priority. */
export const ringPointers = (m: Builder, name: string, c: LinkConfig): Reg<UInt>[] =>
  range(4).map((priority) => m.reg(`${name}${priority}`, uint(clog2(c.txBlocks)), { reset: 0 }));

export function movePointer(m: Builder, all: readonly Reg<UInt>[], priority: UInt, to: UInt): void {
  all.forEach((pointer, each) => m.when(priority.eq(each), () => pointer.next(to)));
}

export interface Intake {
  readonly write: RamWrite<Entry>;
  /** For each priority, the place after its last whole packet. */
  readonly tails: readonly UInt[];
  /** The packet that the user is still writing. */
  readonly open: Readonly<Record<'blocks' | 'priority', UInt> & Record<'ends' | 'isBad', Bool>>;
  /** The blocks of a bad packet. */
  readonly dropped: Choice<UInt>;
}

/** Appends filled blocks to the ring of their priority, and takes a bad packet out again. */
export function takeIn(
  m: Builder,
  c: LinkConfig,
  filled: Stream<Filled>,
  { heads, mayDrop }: { heads: readonly UInt[]; mayDrop: Bool },
): Intake {
  const { entry, priority } = filled.payload;
  const tails = ringPointers(m, 'tail', c);
  const { openBlocks, openPriority } = m.regs({
    openBlocks: reg(uintUpTo(packetBlocks - 1), { reset: 0 }),
    openPriority: reg(uint(2), { reset: 0 }),
  });
  const opened = range(packetBlocks - 1).map((n) => m.reg(`opened${n}`, blockNumber(c)));

  // A ring has fewer places than the pool has blocks. One is kept back, as this is a clock old.
  const isFull = tails.map((end, n) => {
    const places = heads[n]!.addWrap(end.not());
    return m.delay(`is_full${n}`, places.le(openBlocks.add(1)), { reset: false });
  });
  const tail = select(priority, tails);
  const place = m.name('place', tail.addWrap(openBlocks.extend(tail.width)));
  const after = m.name('after', place.addWrap(1));
  const isBad = m.name('is_bad', filled.valid.and(filled.payload.isBad));
  const { appends, drops } = m.named({
    appends: allOf([filled.valid, isBad.not(), select(priority, isFull).not()]),
    drops: isBad.and(mayDrop),
  });
  filled.ready.set(appends.or(drops.and(openBlocks.eq(0))));

  m.when(appends, () => {
    openBlocks.next(mux(entry.isLast, 0, openBlocks.addWrap(1)));
    openPriority.next(priority);
    opened.forEach((each, n) => each.next(opened[n - 1] ?? entry.block));
    m.when(entry.isLast, () => movePointer(m, tails, priority, after));
  });
  m.when(drops.and(openBlocks.any()), () => openBlocks.next(openBlocks.subWrap(1)));

  return {
    write: { address: concat(priority, place), data: entry, enable: appends },
    tails,
    open: {
      blocks: openBlocks,
      priority: openPriority,
      ends: filled.fire.and(entry.isLast),
      isBad,
    },
    dropped: { valid: drops, payload: select(openBlocks, [entry.block, ...opened]) },
  };
}
