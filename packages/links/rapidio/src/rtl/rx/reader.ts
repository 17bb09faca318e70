import { atlanticWord, serveReads } from '@ip/atlantic';
import { streamOf, type Stream } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { allOf, bool, concat, mux, reg, struct, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { LinkConfig } from '../../params.js';
import { clearedBy, columnsInBlock } from '../parts.js';
import type { LinkPins } from '../ports.js';

/** How far a packet may be read. With `isSwapped`, its first column is in the second bank. */
export const markType = struct({ lastColumn: uint(7), isLast: bool, isBad: bool, isSwapped: bool });
export type Mark = typeof markType.zero;

export interface ReaderInputs {
  readonly marks: Stream<Mark>;
  /** Blocks written, packets ended, and blocks read. */
  readonly counts: Readonly<Record<'taken' | 'whole' | 'freed', UInt>>;
  readonly isClearing: Bool;
  readonly readBanks: (address: UInt, enable: Bool) => UInt[];
}

/** Serves the receive port. Returns a pulse for each block that it is done with. */
export function readPackets(m: Builder, io: LinkPins, c: LinkConfig, inputs: ReaderInputs): Bool {
  const { marks, counts, isClearing } = inputs;
  const { lastColumn, isLast, isBad, isSwapped } = marks.payload;
  const lastWord = lastColumn.shr(clog2(c.columns));
  const { index, isLoaded, ended } = clearedBy(m, isClearing).regs({
    index: reg(lastWord.type, { reset: 0 }),
    isLoaded: reg(bool, { reset: false }),
    ended: reg(counts.whole.type, { reset: 0 }),
  });
  const loads = m.wire('loads', bool);
  const place = index.truncate(clog2(columnsInBlock / c.columns));
  const banks = inputs.readBanks(concat(counts.freed.truncate(clog2(c.rxBlocks)), place), loads);
  const isEnd = isLast.and(index.eq(lastWord));
  marks.ready.set(loads.and(index.eq(lastWord)));

  const tagger = m.in(m.domain.withEnable(loads));
  const columns = mux(
    tagger.delay('is_swapped', isSwapped),
    concat(...banks.toReversed()),
    concat(...banks),
  );
  const isHalf = tagger.delay(
    'is_half',
    allOf([isEnd, lastColumn.bit(0).not(), bool.of(c.columns > 1)]),
  );
  const type = atlanticWord(io.arx.options);
  const stored = type.zero.with({
    dat: c.columns === 1 ? columns : concat(columns.shr(32), mux(isHalf, 0, columns.truncate(32))),
    mty: isHalf.bits.shl(2).resize(type.fields.mty.width),
    sop: tagger.delay('starts', index.eq(0)),
    eop: tagger.delay('ends', isEnd),
    err: tagger.delay('is_bad', isBad),
  });

  // A packet that is being read when the buffer is emptied still has to end.
  const { isMidPacket, isCutShort } = m.regs({
    isMidPacket: reg(bool, { reset: false }),
    isCutShort: reg(bool, { reset: false }),
  });
  const cut = stored.with({ mty: 0, sop: false, eop: true, err: true });
  const hasWord = allOf([isLoaded, isClearing.not(), isCutShort.not()]);
  const words = streamOf(m, 'words', {
    valid: hasWord.or(isCutShort),
    payload: mux(isCutShort, cut, stored),
  });
  m.when(words.fire, () => isMidPacket.next(words.payload.eop.not()));
  isCutShort.next(allOf([isMidPacket, isClearing.or(isCutShort), words.fire.not()]));

  const hasRoom = isLoaded.not().or(hasWord.and(words.ready));
  loads.set(allOf([marks.valid, hasRoom, isClearing.not()]));
  m.when(hasRoom, () => isLoaded.next(loads));
  m.when(loads, () => index.next(mux(isEnd, 0, index.addWrap(1))));
  m.when(allOf([hasWord, words.ready, stored.eop]), () => ended.next(ended.addWrap(1)));

  const whole = m.delay('whole', counts.whole, { reset: 0 });
  serveReads(m, 'port', io.arx, words, hasWord.and(whole.ne(ended)));
  const free = counts.freed.addWrap(c.rxBlocks).subWrap(counts.taken);
  io.arxwlevel.set(m.delay('level', mux(isClearing, 0, free), { reset: 0 }));
  return loads.and(isEnd.or(place.all()));
}
