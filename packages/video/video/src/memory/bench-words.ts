// The words behind a bench's memory ports.
import type { WordAccess } from '@ip/avalon';
import { ceilDiv, clog2, range } from '@ip/common';
import { anyOf, bool, concat, mux, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { MemoryLink } from './links.js';

/** Reads or writes a word for one port, on the clock of its builder. */
export type WordPort = (m: Builder, name: string, access: WordAccess, data?: UInt) => UInt;

type Locator = (m: Builder, access: WordAccess, canWrite: boolean) => [index: UInt, isHeld: Bool];

/** A paged memory has so many pages for each port that writes. */
export const pagesPerWriter = 16;

/** Spare pages make up for those that are only partly used. */
export const pageBytes = (capacity: number): number =>
  2 ** Math.max(clog2(ceilDiv(capacity, 12)), 8);

/** Hands out pages as they are first written, so that a few may lie anywhere. */
function pagedLocator(top: Builder, pageShift: number, writers: number): Locator {
  const type = struct({ isUsed: bool, page: uint(33) });
  const depth = writers * pagesPerWriter;
  const table = top.memory('memory_pages', { type, depth, initial: [], dualClock: true });
  let writer = 0;
  return (m, { writes, address }, canWrite) => {
    const { domain } = m;
    const page = address.shr(pageShift).extend(33);
    const hits = range(depth).map((slot) =>
      table.readAsync({ address: slot, domain }).eq(type.of({ isUsed: true, page })),
    );
    const isHeld = m.name('is_held', anyOf(hits));
    let slot = table.addressType.zero;
    if (canWrite) {
      const taken = m.reg('pages_taken', uintUpTo(pagesPerWriter), { initial: 0 });
      const takes = m.name('takes_page', writes.and(isHeld.not()).and(domain.inReset.not()));
      slot = taken.add(writer++ * pagesPerWriter).resize(slot);
      m.assert(takes.and(taken.eq(pagesPerWriter)).not(), "the bench's memory is full");
      m.when(takes, () => taken.next(taken.addWrap(1)));
      table.write({ address: slot, enable: takes, data: { isUsed: true, page }, domain });
    }
    const found = hits.reduce((other: UInt, hit, index) => mux(hit, index, other), slot);
    return [concat(found, address.truncate(pageShift)), isHeld];
  };
}

/** One memory for ports on any clocks. It starts as noise, or as X in a simulator that has it. */
export function sharedWords(
  top: Builder,
  { base, bytes, capacity }: MemoryLink,
  { dataWidth, writers }: { dataWidth: number; writers: number },
): WordPort {
  const [first, words] = [(base * 8) / dataWidth, (bytes * 8) / dataWidth];
  const pageWords = capacity === undefined ? undefined : (pageBytes(capacity) * 8) / dataWidth;
  const depth = pageWords === undefined ? words : pageWords * pagesPerWriter * writers;
  const cells = top.memory('memory_words', {
    type: uint(dataWidth),
    depth,
    dualClock: true,
    isExternal: true,
  });
  const locate: Locator =
    pageWords === undefined
      ? (_, { address }) => [address.subWrap(first).resize(cells.addressType), bool.of(true)]
      : pagedLocator(top, clog2(pageWords), writers);

  return (outer, name, access, data) => {
    const { reads, writes, address } = access;
    const m = outer.scope(name);
    const { domain } = m;
    const isInside = m.name('is_inside', address.ge(first).and(address.lt(first + words)));
    m.assert(isInside.or(reads.or(writes).not()), `${name}: the address is outside the memory`);
    const [index, isHeld] = locate(m, access, data !== undefined);
    if (data !== undefined) {
      cells.write({ address: index, enable: writes.and(isInside), data, domain });
      return data;
    }
    const word = cells.readAsync({ address: index, enable: reads.and(isInside), domain });
    return mux(isHeld, word, address.not().resize(word));
  };
}
