// Turns tagged rows into Atlantic words, each with its first byte in the top lane.
import { atlanticWord, type AtlanticOptions, type AtlanticWord } from '@ip/atlantic';
import type { Stream } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { anyOf, bool, concat, mux, pack, select, typeOf, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { headerOf, type TaggedRow, type TaggedWord } from './bursts.js';
import { endings } from './classify.js';
import { firstOf, oneOf } from './line.js';

export interface Words {
  readonly valid: Bool;
  readonly word: AtlanticWord;
}

const addressedFormat = (width: number): AtlanticOptions => ({
  width,
  error: 'loose',
  addressWidth: 8,
});

/** The bus words of one word of the data path, of which those after a last one mean nothing. */
interface Piece {
  readonly valid: Bool;
  readonly words: readonly TaggedWord[];
  /** Of the burst's opening word. */
  readonly header: UInt;
}

/** Item `(index + by) mod length` at each index, in stages of at most four choices. */
function rotated(m: Builder, items: readonly TaggedWord[], by: UInt): readonly TaggedWord[] {
  let stage = items;
  for (let low = 0; low < by.width; low += 2) {
    const digit = by.slice(Math.min(low + 1, by.width - 1), low);
    const earlier = stage;
    stage = items.map((_, index) => {
      const options = range(2 ** digit.width).map(
        (step) => earlier[(index + (step << low)) % items.length]!,
      );
      return m.name(`turned${low}_${index}`, select(digit, options));
    });
  }
  return stage;
}

/** One piece a clock, from the row in hand and perhaps the start of the next. */
function cutPieces(m: Builder, rows: Stream<TaggedRow>, isCleared: Bool): Piece {
  const next = rows.payload;
  const count = next.words.items.length;
  const laneBits = clog2(count);
  const row = m.reg('row', typeOf(next));
  const words = row.words.items;

  // The lane of the piece in turn is a register, as it steers the whole width.
  const hasPiece = m.reg('has_piece', bool, { reset: false });
  const lane = m.reg('lane', uint(laneBits), { reset: 0 });
  const later = m.reg('later', uint(count), { reset: 0 });
  const isFinal = m.name('is_final', later.eq(0));
  const waits = isFinal.and(row.spills).and(rows.valid.not());
  const cuts = m.name('cuts', hasPiece.and(waits.not()));
  rows.ready.set(isFinal);

  m.when(rows.fire, () => row.next(next));
  const arriving = pack(next.words.items.map(({ starts }) => starts.and(rows.valid)));
  const left = m.name('left', mux(isFinal, arriving, later));
  const chosen = firstOf(left.toBools());
  m.when(cuts.or(hasPiece.not()), () => {
    hasPiece.next(left.any());
    lane.next(
      oneOf(
        chosen,
        range(count).map((index) => uint(laneBits).of(index)),
      ),
    );
    later.next(left.and(pack(chosen).not()));
  });
  m.when(isCleared, () => {
    hasPiece.next(false);
    later.next(0);
  });

  const window = words.map((word, index) => mux(lane.gt(index), next.words.items[index]!, word));
  const turned = rotated(m, window, lane);
  const headers = [row.opener, ...words.slice(0, -1).map(({ dat }) => headerOf(dat))];
  const header = m.reg('header', row.opener.type);
  m.when(cuts.and(turned[0]!.isFirst), () => header.next(select(lane, headers)));
  return {
    valid: m.delay('has_cut', cuts.and(isCleared.not()), { reset: false }),
    words: turned.map((word, index) => m.delay(`piece${index}`, word)),
    header,
  };
}

/** Pessimistic marking: whether a parity error has been seen since this port's packet started. */
function isTainted(m: Builder, c: Config, { valid, words, header }: Piece): Bool {
  const { isFirst, isAfterError, isSuspect } = words[0]!;
  const port = header.truncate(c.portBits);
  const isKnown = c.isShared ? bool.of(true) : header.truncate(8).lt(c.numPorts);
  const [starts, taintsAll] = [isFirst.and(header.msb), isFirst.and(isAfterError)];

  const tainted = range(2 ** c.portBits).map((index) => {
    const flag = m.reg(`tainted${index}`, bool, { reset: false });
    m.when(valid.and(taintsAll), () => flag.next(true));
    m.when(valid.and(starts).and(isKnown).and(port.eq(index)), () => flag.next(isSuspect));
    return flag as Bool;
  });
  return mux(starts, isSuspect, taintsAll.or(select(port, tainted)));
}

function toWords(m: Builder, c: Config, piece: Piece): Words {
  const { words, header } = piece;
  const lasts = words.map(({ isLast }) => isLast);
  const endsAt = firstOf(lasts);
  const ending = m.name(
    'ending',
    oneOf(
      endsAt,
      words.map((word) => word.ending),
    ),
  );
  const isSuspect = anyOf(words.map((word, index) => endsAt[index]!.and(word.isSuspect))).or(
    words[0]!.isSuspect,
  );

  // A packet that is marked for good keeps its pad byte; one marked burst by burst does not.
  const isMarked =
    c.dip4Marking === 'pessimistic' ? isSuspect.or(isTainted(m, c, piece)) : bool.of(false);
  const unusedWords = oneOf(
    endsAt,
    words.map((_, index) => uint(clog2(words.length)).of(words.length - 1 - index)),
  );
  const isOdd = ending.eq(endings.odd).and(isMarked.not());

  const word = m.reg('word', atlanticWord(addressedFormat(c.dataPathWidth)));
  m.when(piece.valid, () =>
    word.next({
      dat: concat(...words.map(({ dat }, index) => mux(anyOf(lasts.slice(0, index)), 0, dat))),
      sop: words[0]!.isFirst.and(header.msb),
      eop: ending.ne(endings.none),
      err: anyOf([ending.eq(endings.abort), isSuspect, isMarked]),
      mty: concat(unusedWords, isOdd),
      adr: header.truncate(8),
      par: 0,
    }),
  );
  return { valid: m.delay('valid', piece.valid, { reset: false }), word };
}

/** Pairs words up. A burst with no end of packet is whole blocks, so no pair holds two bursts. */
function doubled(m: Builder, { valid, word }: Words, isCleared: Bool): Words {
  const hasHalf = m.reg('has_half', bool, { reset: false });
  const half = m.reg('half', typeOf(word));
  const isWhole = m.name('is_whole', hasHalf.or(word.eop));
  m.when(valid, () => {
    hasHalf.next(isWhole.not());
    half.next(word);
  });
  m.when(isCleared, () => hasHalf.next(false));

  const pair = atlanticWord(addressedFormat(2 * word.dat.width)).of({
    dat: concat(mux(hasHalf, half.dat, word.dat), mux(hasHalf, word.dat, 0)),
    sop: mux(hasHalf, half.sop, word.sop),
    eop: word.eop,
    err: word.err,
    mty: concat(hasHalf.not(), word.mty),
    adr: word.adr,
    par: 0,
  });
  return { valid: valid.and(isWhole), word: pair };
}

/** Clocks from the cut of a piece to its word. */
const flightClocks = 2;

/** `aborts` pulses after the last word before a loss. */
export function unpack(
  m: Builder,
  c: Config,
  rows: Stream<TaggedRow>,
  isCleared: Bool,
): Words & { aborts: Bool } {
  const narrow = toWords(m.scope('word'), c, cutPieces(m.scope('cut'), rows, isCleared));
  const wasCleared = range(flightClocks).reduce(
    (earlier, stage) => m.delay(`was_cleared${stage}`, earlier, { reset: false }),
    isCleared,
  );
  const hadWords = m.reg('had_words', bool, { reset: false });
  hadWords.next(narrow.valid.or(hadWords).and(wasCleared.not()));

  const isDoubled = c.atlanticWidth > c.dataPathWidth;
  return {
    ...(isDoubled ? doubled(m.scope('pair'), narrow, wasCleared) : narrow),
    aborts: wasCleared.and(hadWords),
  };
}
