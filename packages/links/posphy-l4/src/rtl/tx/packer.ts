// Decides where each word of the data path goes on the bus.
//
// A row is one clock of the bus, and is counted in pairs of bus words. A piece starts at an offset
// of 1 up to all of a row's pairs, and what does not fit is carried into the next row. A burst's
// control word is the one before its offset. Without tight packing the offset is always a whole
// row, and nothing needs shifting.
import { atLeast } from '@ip/atlantic';
import { allOf, bool, concat, mux, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { packsTightly, type Header } from './beats.js';
import type { Window } from './window.js';

/** The least distance between two starts of packet. */
const sopPairs = 4;

/** What a row is made of. */
export interface RowPlan {
  /** Bytes at its start that were carried into it, and how their burst ends if it does. */
  readonly carriedBytes: UInt;
  readonly carriedEnding: UInt;
  /** A piece starts at `offset`, which is otherwise the whole row. */
  readonly takes: Bool;
  readonly offset: UInt;
  readonly dat: UInt;
  /** The piece's last byte, counted from the start of the row. */
  readonly lastByte: UInt;
  readonly ending: UInt;
  readonly opens: Bool;
  readonly header: Header;
  /** What follows `dat`, in case it is carried too. */
  readonly secondDat: UInt;
}

export interface Packing {
  readonly plan: RowPlan;
  /** Nothing waits to be sent, and the row has room for an idle and more. */
  readonly isClear: Bool;
  /** The offset that is one or two idles after the data. */
  readonly clearFrom: UInt;
}

export function packRows(m: Builder, c: Config, window: Window): Packing {
  const { first, second, opens, header } = window;
  const [pairs, rowBytes, isTight] = [c.words / 2, 2 * c.words, packsTightly(c)];
  const offsetType = uintUpTo(Math.max(pairs + 1, sopPairs));
  const wholeRow = offsetType.of(pairs);
  const fits = (offset: UInt): Bool => atLeast(offset, pairs + 1).not();

  const carriedBytes = m.reg('carried_bytes', uintUpTo(rowBytes), { reset: 0 });
  const carriedEnding = m.reg('carried_ending', uint(2), { reset: 0 });
  const afterCarried = m.reg('after_carried', offsetType, { reset: 1 });
  const sopFrom = m.reg('sop_from', offsetType, { reset: 0 });

  const waitsForSop = header.sop.and(sopFrom.gt(afterCarried));
  const start = m.name('start', mux(waitsForSop, sopFrom, afterCarried));
  const takes = m.name('takes', window.valid.and(opens.not().or(fits(start))));
  const tightOffset = mux(opens, start, carriedBytes.shr(2).extend(offsetType));
  const offset = m.name('offset', isTight ? mux(takes, tightOffset, wholeRow) : wholeRow);
  const placed = (byte: UInt): UInt =>
    concat(offset.addWrap(byte.shr(2).extend(offsetType)), byte.truncate(2)).truncate(
      byte.width + 1,
    );

  // A packet's short last piece goes with the one before, or it would leave a hole in its row.
  const { lastByte, secondLastByte } = m.named({
    lastByte: placed(first.lastByte),
    secondLastByte: placed(second.lastByte),
  });
  const takesSecond = m.name(
    'takes_second',
    allOf([bool.of(isTight), takes, window.secondEnds, secondLastByte.msb.not()]),
  );
  window.take(takes, takesSecond);

  const carries = takes.and(takesSecond.or(lastByte.msb));
  const lastCarried = mux(takesSecond, secondLastByte, lastByte).truncate(first.lastByte.width);
  const lastPair = lastCarried.shr(2).extend(offsetType);
  carriedBytes.next(mux(carries, lastCarried.add(1).truncate(carriedBytes.type), 0));
  // A pair that is half full has room for the next control word.
  afterCarried.next(
    mux(carries, lastPair.addWrap(mux(lastCarried.bit(1), offsetType.of(2), 1)), 1),
  );
  m.when(takes, () => carriedEnding.next(mux(takesSecond, second.ending, first.ending)));

  const opensBurst = takes.and(opens);
  sopFrom.next(mux(fits(sopFrom), 0, sopFrom.subWrap(pairs)));
  m.when(opensBurst.and(header.sop), () => sopFrom.next(offset.addWrap(sopPairs - pairs)));

  const plan = m.scope('plan');
  return {
    plan: {
      carriedBytes: plan.delay('carried_bytes', carriedBytes, { reset: 0 }),
      carriedEnding: plan.delay('carried_ending', carriedEnding),
      takes: plan.delay('takes', takes, { reset: false }),
      offset: isTight ? plan.delay('offset', offset) : offset,
      dat: plan.delay('dat', first.dat),
      lastByte: plan.delay('last_byte', lastByte),
      ending: plan.delay('ending', first.ending),
      opens: plan.delay('opens', opensBurst, { reset: false }),
      header: plan.delay('header', header),
      secondDat: plan.delay('second_dat', second.dat),
    },
    isClear: window.valid.not().and(fits(afterCarried)),
    clearFrom: isTight ? afterCarried : wholeRow,
  };
}
