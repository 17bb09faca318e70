// Shows the beats as words of the data path: the next one, and the one after it.
import type { Stream } from '@ip/blocks';
import { allOf, bool, mux, struct, uint } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { Beat, Header } from './beats.js';

/** A word of the data path, whose first byte is in the top bits. */
export type Piece = Struct<{ dat: UInt; lastByte: UInt; ending: UInt }>;

export interface Window {
  readonly valid: Bool;
  readonly first: Piece;
  readonly opens: Bool;
  readonly header: Header;
  readonly second: Piece;
  /** `second` is here, is of the same burst, and ends its packet. */
  readonly secondEnds: Bool;
  /** Call it once. The second may be taken only with the first. */
  take(first: Bool, second: Bool): void;
}

export function windowOn(m: Builder, beats: Stream<Beat>): Window {
  const { halves, isSwapped, lastByte, ending, opens, header } = beats.payload;
  const [one, other] = [halves.items[0]!, halves.items[1]];
  const inPiece = lastByte.truncate(Math.log2(one.width / 8));
  const piece = struct({ dat: one.type, lastByte: inPiece.type, ending: uint(2) });
  if (other === undefined) {
    const only = piece.of({ dat: one, lastByte, ending });
    const take = (first: Bool): void => beats.ready.set(first);
    const secondEnds = bool.of(false);
    return { valid: beats.valid, first: only, opens, header, second: only, secondEnds, take };
  }

  // A beat leaves once its early half is taken, so that the next is in sight beside its late half.
  const isHolding = m.reg('is_holding', bool, { reset: false });
  const held = m.reg('held', piece);
  const hasTwo = lastByte.msb;
  const early = piece.of({
    dat: mux(isSwapped, other, one),
    lastByte: mux(hasTwo, inPiece.type.max, inPiece),
    ending: mux(hasTwo, 0, ending),
  });
  const secondDat = mux(isSwapped.xor(isHolding), one, other);
  const second = m.name('second', piece.of({ dat: secondDat, lastByte: inPiece, ending }));
  m.when(isHolding.not(), () => held.next(second));

  const isLastOfBeat = mux(isHolding, hasTwo.or(opens).not(), hasTwo);
  return {
    valid: isHolding.or(beats.valid),
    first: m.name('first', mux<Piece>(isHolding, held, early)),
    opens: isHolding.not().and(opens),
    header,
    second,
    secondEnds: allOf([beats.valid, isLastOfBeat, ending.any()]),
    take(first, alsoSecond) {
      beats.ready.set(mux(isHolding, alsoSecond, first));
      m.when(first, () => isHolding.next(allOf([isHolding.not(), hasTwo, alsoSecond.not()])));
    },
  };
}
