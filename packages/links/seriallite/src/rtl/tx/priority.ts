// The priority port, which stores whole packets in a ring of buffers.
import { atLeast, type AtlanticWord, type SlaveSink } from '@ip/atlantic';
import { simpleRam, streamOf, type Stream } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { bool, concat, mux, reg, select, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { Config, Port } from '../../config.js';
import { onlyWhile, packetWord } from '../parts.js';
import { framePackets, type PortRow } from './framer.js';
import { resendWindow, type WindowInputs } from './window.js';

interface Filling {
  /** The count of whole packets. Its low bits are the buffer that fills. */
  readonly written: UInt;
  readonly write: { address: UInt; data: AtlanticWord; enable: Bool };
  /** For each buffer: its writer marked the packet as bad. */
  readonly areBad: readonly Bool[];
  readonly isOversize: Bool;
}

const bufferOf = (count: UInt): UInt => count.truncate(count.width - 1);

function fillBuffers(m: Builder, c: Config, writer: SlaveSink, freed: UInt, isUp: Bool): Filling {
  const { word, ena, dav } = writer;
  const buffers = 2 ** (freed.width - 1);
  const { written, isOpen, nextPlace, isFull, wasBad } = m.regs({
    written: reg(freed.type, { reset: 0 }),
    isOpen: reg(bool, { reset: false }),
    nextPlace: reg(uint(clog2(c.priorityWords))),
    isFull: reg(bool),
    wasBad: reg(bool),
  });
  const held = m.name('held', written.subWrap(freed));
  dav.set(isUp.and(mux(isOpen, atLeast(held, buffers - 1), held.msb).not()));

  // A start inside a packet takes over that packet's buffer.
  const { takes, place, isExcess, isBad } = m.named({
    takes: ena.and(isOpen.or(word.sop.and(dav))),
    place: mux(word.sop, 0, nextPlace),
    isExcess: word.sop.not().and(isFull),
    isBad: word.err.or(word.sop.not().and(wasBad)),
  });
  const isLastPlace = m.name('is_last_place', place.eq(c.priorityWords - 1));
  const isOversize = m.name('is_oversize', takes.and(isExcess).and(c.checkPrioritySize));
  m.when(takes, () => {
    isOpen.next(word.eop.or(isOversize).not());
    nextPlace.next(place.width === 0 ? place : place.addWrap(1));
    isFull.next(isLastPlace.or(isExcess));
    wasBad.next(isBad);
    const isDropped = isOversize.or(isBad.and(c.retry));
    m.when(word.eop.and(isDropped.not()), () => written.next(written.addWrap(1)));
  });
  const areBad = range(buffers).map((buffer) => {
    if (c.retry) return bool.of(false);
    const flag = m.reg(`is_bad${buffer}`, bool);
    m.when(takes.and(bufferOf(written).eq(buffer)), () => flag.next(isBad));
    return flag;
  });

  const cutBytes = c.priorityWords * c.bytes - c.priorityBytes;
  const mty = mux(word.eop, word.mty, 0);
  const isCut = isLastPlace.and(atLeast(mty, cutBytes).not());
  const data = word.with({
    sop: false,
    err: false,
    eop: word.eop.or(isLastPlace),
    mty: mux(isCut, cutBytes, mty),
  });
  const address = concat(bufferOf(written), place);
  return {
    written,
    write: { address, data, enable: takes.and(isExcess.not()) },
    areBad,
    isOversize,
  };
}

export interface PriorityRows {
  readonly rows: Stream<PortRow>;
  readonly isOversize: Bool;
  /** The number of the oldest packet that has no acknowledgement. */
  readonly oldest: UInt | undefined;
  readonly givesUp: Bool;
}

export function priorityRows(
  m: Builder,
  c: Config,
  port: Port,
  writer: SlaveSink,
  link: WindowInputs,
): PriorityRows {
  const count = uint(c.retry ? 4 : 2);
  const { cursor, isShowing, isFirst, nextPlace } = m.regs({
    cursor: reg(count, { reset: 0 }),
    isShowing: reg(bool, { reset: false }),
    isFirst: reg(bool),
    nextPlace: reg(uint(clog2(c.priorityWords))),
  });
  const { fetches, finishes } = m.wires({ fetches: bool, finishes: bool });
  const window = c.retry
    ? resendWindow(m.scope('window'), c, link, { cursor, finishes, isShowing })
    : undefined;
  const filling = fillBuffers(m.scope('fill'), c, writer, window?.freed ?? cursor, link.isUp);

  const place = m.name('place', mux(isShowing, nextPlace, 0));
  const { dat, eop, mty, adr } = simpleRam(m, 'buffers', {
    depth: 2 ** filling.write.address.width,
    write: filling.write,
    read: { address: concat(bufferOf(cursor), place), enable: fetches },
  });
  const header = concat(c.retry ? cursor : uint(4).zero, adr.extend(4));
  const err = select(bufferOf(cursor), filling.areBad);
  const words = streamOf(m, 'words', {
    valid: isShowing,
    payload: packetWord(c).of({ dat, sop: isFirst, eop, mty, err, par: 0, adr: header }),
  });

  const isWaiting = cursor.ne(filling.written).and(window?.rewinds.not() ?? true);
  fetches.set(mux(isShowing, words.ready.and(eop.not()), isWaiting));
  finishes.set(words.fire.and(eop));
  m.when(fetches, () => {
    isShowing.next(true);
    isFirst.next(isShowing.not());
    nextPlace.next(place.width === 0 ? place : place.addWrap(1));
  });
  m.when(finishes, () => {
    isShowing.next(false);
    cursor.next(cursor.addWrap(1));
  });
  if (window !== undefined) {
    m.when(window.rewinds, () => {
      isShowing.next(false);
      cursor.next(window.oldest);
    });
  }
  return {
    rows: framePackets(onlyWhile(m, link.isUp), c, port, words),
    isOversize: filling.isOversize,
    oldest: window?.oldest,
    givesUp: window?.givesUp ?? bool.of(false),
  };
}
