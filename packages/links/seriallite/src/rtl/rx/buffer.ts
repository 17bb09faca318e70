// A port's receive buffer, whose RAM's read register is the Atlantic output.
import { atlanticWord, usedBytes, type AtlanticWord, type SlaveSource } from '@ip/atlantic';
import { simpleRam, successor } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, mux, reg, uint, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config, Port } from '../../config.js';
import type { Event } from '../parts.js';

export interface ReceiveBuffer {
  /** Words, with those of an unfinished packet. */
  readonly fill: UInt;
  readonly overflows: Bool;
  /** A whole, good packet has gone in. */
  readonly keeps: Bool;
}

/**
 * With retry a priority packet can be read only once it is whole and good. Otherwise words can be
 * read at once, and the last place is kept for ending a packet that overflows.
 */
export function receiveBuffer(
  m: Builder,
  c: Config,
  port: Port,
  { valid, value: word }: Event<AtlanticWord>,
  reader: SlaveSource,
): ReceiveBuffer {
  const { depth } = port;
  const holdsBack = port.name === 'priority' && c.retry;
  const [address, count] = [uint(clog2(depth)), uintUpTo(depth)];
  const { head, tail, fill, isDropping, isShowing } = m.regs({
    head: reg(address, { reset: 0 }),
    tail: reg(address, { reset: 0 }),
    fill: reg(count, { reset: 0 }),
    isDropping: reg(bool, { reset: false }),
    isShowing: reg(bool, { reset: false }),
  });
  const isOffered = valid.and(isDropping.not());
  const writes = m.name('writes', isOffered.and(fill.ne(depth)));
  const isCut = m.name(
    'is_cut',
    fill
      .eq(depth - 1)
      .and(word.eop.not())
      .and(!holdsBack),
  );
  const overflows = m.name('overflows', isOffered.and(writes.not().or(isCut)));
  const keeps = m.name('keeps', writes.and(word.eop).and(word.err.not()));
  m.when(valid, () => isDropping.next(word.eop.not().and(isDropping.or(overflows))));

  const unfinished = holdsBack ? m.reg('unfinished', count, { reset: 0 }) : undefined;
  const hasWord = m.name('has_word', fill.ne(unfinished ?? 0));
  const reads = m.name('reads', reader.ena.and(hasWord));
  m.when(reader.ena, () => isShowing.next(hasWord));
  m.when(reads, () => head.next(successor(head, depth)));
  m.when(writes, () => tail.next(successor(tail, depth)));
  m.when(writes.xor(reads), () => fill.next(fill.addWrap(mux(reads, count.max, count.of(1)))));

  if (unfinished !== undefined) {
    const start = m.reg('start', address, { reset: 0 });
    m.when(writes, () => unfinished.next(unfinished.addWrap(1)));
    m.when(valid.and(word.eop), () => {
      unfinished.next(0);
      m.when(keeps, () => start.next(successor(tail, depth))).otherwise(() => {
        tail.next(start);
        fill.next(fill.subWrap(unfinished).subWrap(reads.bits.extend(count)));
      });
    });
  }

  const type = atlanticWord(reader.options);
  const data = type.of({
    dat: usedBytes(word),
    sop: word.sop,
    eop: word.eop.or(isCut),
    mty: word.mty.truncate(type.fields.mty),
    err: word.err.or(isCut),
    par: 0,
    adr: word.adr.truncate(type.fields.adr),
  });
  const shown = simpleRam(m, 'ram', {
    depth,
    write: { address: tail, data, enable: writes },
    read: { address: head, enable: reads },
  });
  reader.drive({ val: isShowing, word: shown, dav: hasWord });
  return { fill, overflows, keeps };
}
