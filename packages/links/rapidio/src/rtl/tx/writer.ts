import { atLeast } from '@ip/atlantic';
import type { RamWrite, Stream } from '@ip/blocks';
import { allOf, anyOf, bool, concat, mux, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { packetBlocks, packetLengths, type LinkConfig } from '../../params.js';
import { clearedBy, isMaintenanceIn, priorityIn, pulseOf, type Choice } from '../parts.js';
import { startDelay, type LinkPins } from '../ports.js';
import { blockNumber, filledType, poolSize, reserve, wordBits, type Filled } from './blocks.js';

/** The blocks that have been used and given back. */
export interface Returned {
  readonly blocks: Stream<UInt>;
  readonly level: UInt;
  readonly isClearing: Bool;
}

/** Gives the next free block, and drives the level and `atxdav`. */
function allocate(m: Builder, io: LinkPins, c: LinkConfig, returned: Returned, takes: Bool): UInt {
  const pool = poolSize(c);
  // Counting off the blocks that were never used saves filling a list after reset.
  const unused = clearedBy(m, returned.isClearing).reg('unused', uintUpTo(pool), { reset: pool });
  m.when(takes.and(unused.any()), () => unused.next(unused.subWrap(1)));
  returned.blocks.ready.set(takes.and(unused.eq(0)));

  const free = m.name('free', mux(returned.isClearing, 0, unused.addWrap(returned.level)));
  const level = mux(atLeast(free, reserve), free.subWrap(reserve), 0);
  io.atxwlevel.set(m.delay('level', level.resize(io.atxwlevel.width), { reset: 0 }));
  io.atx.dav.set(m.delay('has_room', atLeast(free, reserve + packetBlocks), { reset: false }));
  return mux(unused.any(), unused.subWrap(1).resize(blockNumber(c)), returned.blocks.payload);
}

/** Cuts the user's packets into blocks, and marks those that may not be sent. */
export function writeBlocks(
  m: Builder,
  io: LinkPins,
  c: LinkConfig,
  returned: Returned,
): { write: RamWrite<UInt>; filled: Choice<Filled> } {
  const { ena, dav, word } = io.atx;
  const wordBytes = c.dataWidth / 8;
  const lastIndex = packetLengths.max / wordBytes - 1;
  const { isOpen, index, lateness } = clearedBy(m, returned.isClearing).regs({
    isOpen: reg(bool, { reset: false }),
    index: reg(uintUpTo(lastIndex), { reset: 0 }),
    lateness: reg(uintUpTo(startDelay), { reset: startDelay }),
  });
  m.when(lateness.ne(startDelay), () => lateness.next(lateness.addWrap(1)));
  m.when(dav, () => lateness.next(0));

  const isOffered = allOf([ena, word.sop, isOpen.not()]);
  const isInTime = dav.or(lateness.ne(startDelay)).and(returned.isClearing.not());
  io.atxovf.set(pulseOf(m, 'overflowed', isOffered.and(isInTime.not())));

  const place = index.truncate(wordBits(c));
  const isShort = isOpen.not().and(word.mty.gt(Math.max(0, wordBytes - packetLengths.min)));
  const { takes, isBad } = m.named({
    takes: isOffered.and(isInTime).or(ena.and(isOpen)),
    isBad: anyOf([
      word.err,
      word.sop.and(isOpen),
      mux(word.eop, word.mty.bit(0).or(isShort), index.eq(lastIndex)),
      allOf([word.eop, isOpen.not(), bool.of(wordBytes < packetLengths.min)]),
    ]),
  });
  const isLast = m.name('is_last', word.eop.or(isBad));

  const held = m.regs({
    block: reg(blockNumber(c)),
    priority: reg(uint(2)),
    isMaintenance: reg(bool),
  });
  const header = word.dat.shr(c.dataWidth - 32);
  const fresh = allocate(m, io, c, returned, takes.and(place.eq(0)));
  const block = mux(place.eq(0), fresh, held.block);
  const priority = mux(isOpen, held.priority, priorityIn(header));
  const isMaintenance = mux(isOpen, held.isMaintenance, isMaintenanceIn(header));
  m.when(takes, () => {
    isOpen.next(isLast.not());
    index.next(mux(isLast, 0, index.addWrap(1)));
    held.block.next(block);
    held.priority.next(priority);
    held.isMaintenance.next(isMaintenance);
  });

  const unusedHalves = mux(word.eop, word.mty.shr(1), 0);
  const entry = { block, lastWord: place, unusedHalves, isLast, isMaintenance };
  return {
    write: { address: concat(block, place), data: word.dat, enable: takes, domain: m.domain },
    filled: {
      valid: takes.and(isLast.or(place.all())),
      payload: filledType(c).of({ entry, priority, isBad }),
    },
  };
}
