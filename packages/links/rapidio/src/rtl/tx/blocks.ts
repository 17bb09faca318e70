// The records in which the parts of the transmit buffer speak of its 64-byte blocks.
import { clog2 } from '@ip/common';
import { bool, struct, uint } from '@ip/hdl';
import type { Bool, IntType, Struct, StructType, UInt } from '@ip/hdl';
import type { LinkConfig } from '../../params.js';
import { columnsInBlock } from '../parts.js';
import { startDelay } from '../ports.js';

/** Blocks that no level counts. They take the packets that begin just after `atxdav` fell. */
export const reserve = startDelay + 1;

export const poolSize = (c: LinkConfig): number => c.txBlocks + reserve;
export const blockNumber = (c: LinkConfig): IntType<false> => uint(clog2(poolSize(c)));
/** The bits that number a word in its block, and two bytes in their word. */
export const wordBits = (c: LinkConfig): number => clog2(columnsInBlock / c.columns);
export const halfBits = (c: LinkConfig): number => clog2(2 * c.columns);

type EntryFields = Record<'block' | 'lastWord' | 'unusedHalves', UInt> &
  Record<'isLast' | 'isMaintenance', Bool>;
export type Entry = Struct<EntryFields>;

/** A block in its queue. */
export const entryType = (c: LinkConfig): StructType<EntryFields> =>
  struct({
    block: blockNumber(c),
    lastWord: uint(wordBits(c)),
    unusedHalves: uint(halfBits(c)),
    isLast: bool,
    isMaintenance: bool,
  });

type FilledFields = Record<'entry', Entry> & Record<'priority', UInt> & Record<'isBad', Bool>;
export type Filled = Struct<FilledFields>;

/** A block that the writer is done with. A bad one is the last of its packet. */
export const filledType = (c: LinkConfig): StructType<FilledFields> =>
  struct({ entry: entryType(c), priority: uint(2), isBad: bool });

type WordFields = Record<'data' | 'unusedHalves' | 'ackId', UInt> &
  Record<'isFirst' | 'isLast', Bool>;
export type StoredWord = Struct<WordFields>;

/** A word as the user wrote it. `ackId` goes with the first. */
export const storedWordType = (c: LinkConfig): StructType<WordFields> =>
  struct({
    data: uint(c.dataWidth),
    unusedHalves: uint(halfBits(c)),
    ackId: uint(c.ackIdBits),
    isFirst: bool,
    isLast: bool,
  });
