// Finds the bursts in the stream of words, checks their rules, and tags each payload word.
import { clog2 } from '@ip/common';
import { allOf, anyOf, bool, concat, mux, struct, uint, vec } from '@ip/hdl';
import type { Bool, Builder, Struct, StructType, UInt, Vec } from '@ip/hdl';
import type { Config } from '../../config.js';
import { endings, isIdle, startsPacket, type Classified } from './classify.js';
import { History, scan } from './line.js';

/** Bus words in 16 bytes, which is also the least distance between two starts of packet. */
const blockWords = 8;

type LaneFields = Record<'starts' | 'isFirst' | 'isLast' | 'isSuspect' | 'isAfterError', Bool> &
  Record<'dat' | 'ending', UInt>;

export type TaggedWord = Struct<LaneFields>;

export const taggedWord = struct<LaneFields>({
  dat: uint(16),
  /** A word of the data path starts here. */
  starts: bool,
  /** Of its burst. */
  isFirst: bool,
  isLast: bool,
  /** On a last word. Every fault that ends a packet is an abort here. */
  ending: uint(2),
  /** Its burst's opening word had bad parity, or it is the last and the closing word had. */
  isSuspect: bool,
  /** On a first word: some control word since the last burst had bad parity. */
  isAfterError: bool,
});

type RowFields = { words: Vec<TaggedWord>; opener: UInt; spills: Bool };

export type TaggedRow = Struct<RowFields>;

/** The start-of-packet bit and the address of a control word. */
export const headerOf = (dat: UInt): UInt => dat.slice(12, 4);

const taggedRow = (words: number): StructType<RowFields> =>
  struct<RowFields>({
    words: vec(taggedWord, words),
    /** The header of the word before the row. */
    opener: uint(9),
    /** The last word of the data path that starts here goes on in the next row. */
    spills: bool,
  });

export type BurstFlags = Record<'sob' | 'sop8' | 'pr' | 'eightn' | 'abort' | 'pad', Bool>;

export interface Bursts {
  /** A clock after the words, whereas the flags come with them. */
  readonly row: TaggedRow;
  readonly hasPayload: Bool;
  readonly flags: BurstFlags;
}

/** What a word means for the burst around it. */
interface Place {
  readonly isPayload: Bool;
  readonly isFirst: Bool;
  readonly starts: Bool;
  readonly followsPayload: Bool;
  /** A whole number of 16-byte blocks has come since the last control word. */
  readonly isOnBlock: Bool;
}

function placesOf(m: Builder, row: readonly Classified[], accepts: Bool): Place[] {
  const inBurst = m.reg('in_burst', bool, { reset: false });
  const isOpen = scan(inBurst, row, (before, word) => mux(word.isControl, word.opens, before));
  // A burst that was not taken from its start is not taken at all.
  m.when(accepts.not(), () => inBurst.next(false));
  const isPayload = row.map((word, lane) => allOf([isOpen[lane]!, word.isControl.not(), accepts]));
  const payload = new History(m, 'payload', isPayload, 1);

  // Words are numbered modulo a block, and a burst's phase is the number of its first.
  const laneBits = clog2(row.length);
  const rowNumber = m.reg('row_number', uint(clog2(blockWords) - laneBits), { reset: 0 });
  if (rowNumber.width > 0) rowNumber.next(rowNumber.addWrap(1));
  const numberOf = (lane: number): UInt => concat(rowNumber, uint(laneBits).of(lane));
  const phases = scan(
    m.reg('phase', uint(clog2(blockWords)), { reset: 0 }),
    row,
    (before, word, lane) => {
      const after = lane + 1 < row.length ? numberOf(lane + 1) : numberOf(lane).addWrap(1);
      return mux(word.isControl, after, before);
    },
  );

  return row.map((_, lane) => ({
    isPayload: payload.at(lane),
    isFirst: payload.at(lane).and(payload.at(lane, 1).not()),
    starts: payload.at(lane).and(phases[lane]!.truncate(laneBits).eq(lane)),
    followsPayload: payload.at(lane, 1),
    isOnBlock: phases[lane]!.eq(numberOf(lane)),
  }));
}

interface Closing {
  readonly closes: Bool;
  readonly ending: UInt;
  readonly isBad: Bool;
  readonly faults: Pick<BurstFlags, 'eightn' | 'abort' | 'pad'>;
}

/** A reserved word has no end of packet, whatever its bits. */
const statedEnding = (word: Classified): UInt =>
  mux(word.isReserved, endings.none, word.dat.slice(14, 13));

function closingsOf(m: Builder, row: readonly Classified[], places: readonly Place[]): Closing[] {
  const zeroPads = new History(
    m,
    'zero_pad',
    row.map((word) => word.hasZeroPad),
    1,
  );
  return row.map((word, lane) => {
    const { followsPayload, isOnBlock } = places[lane]!;
    const closes = m.name(`closes${lane}`, word.isControl.and(followsPayload));
    const stated = statedEnding(word);
    const isShort = stated.eq(endings.none).and(isOnBlock.not());
    const isMispadded = stated.eq(endings.odd).and(zeroPads.at(lane, 1).not());
    return {
      closes,
      ending: mux(isShort.or(isMispadded), endings.abort, stated),
      isBad: word.isBad,
      faults: {
        eightn: closes.and(isShort),
        abort: closes.and(stated.eq(endings.abort)),
        pad: closes.and(isMispadded),
      },
    };
  });
}

function orderFlags(
  m: Builder,
  row: readonly Classified[],
  followsTraining: readonly Bool[],
): Pick<BurstFlags, 'sob' | 'sop8' | 'pr'> {
  const history = (name: string, depth: number, bit: (word: Classified) => Bool): History =>
    new History(m, name, row.map(bit), depth);
  const sops = history('sop', blockWords - 1, startsPacket);
  const controls = history('control', 1, (word) => word.isControl);
  const openers = history('opener', 1, (word) => word.opens);
  const followsIdle = scan(m.reg('in_idle', bool, { reset: false }), row, (before, word) =>
    mux(word.isControl, isIdle(word), before),
  );

  const anyWord = (holds: (word: Classified, lane: number) => Bool): Bool => anyOf(row.map(holds));
  return {
    sob: anyWord((word, lane) => word.isControl.not().and(followsIdle[lane]!)),
    sop8: anyWord((_, lane) => sops.at(lane).and(anyOf(sops.last(blockWords - 1, lane, 1)))),
    pr: anyWord((word, lane) => {
      const hasNoData = controls.at(lane, 1).or(followsTraining[lane]!);
      const endsNothing = hasNoData.and(statedEnding(word).ne(endings.none));
      return word.isControl.and(endsNothing.or(openers.at(lane, 1)));
    }),
  };
}

export function findBursts(
  m: Builder,
  { dip4Marking }: Config,
  row: readonly Classified[],
  { accepts, followsTraining }: { accepts: Bool; followsTraining: readonly Bool[] },
): Bursts {
  const places = placesOf(m, row, accepts);
  const closings = closingsOf(m, row, places);
  const openedBadly = scan(m.reg('opened_badly', bool, { reset: false }), row, (before, word) =>
    mux(word.isControl, word.isBad, before),
  );
  const sawError = scan(m.reg('saw_error', bool, { reset: false }), row, (before, word, lane) =>
    word.isBad.or(before.and(places[lane]!.isPayload.not())),
  );

  const held = <S extends Bool | UInt>(name: string, lane: number, value: S): S =>
    m.delay(`${name}${lane}`, value);
  const words = row.map(({ dat }, lane) => {
    // A word's end is told by the word after it, which for the last of a row is only now here.
    const isHere = lane + 1 === row.length;
    const closing = closings[(lane + 1) % row.length]!;
    const ofNext = <S extends Bool | UInt>(name: string, value: S): S =>
      isHere ? value : held(name, lane, value);
    const isSuspect = held('opened_badly', lane, openedBadly[lane]!).or(
      ofNext('closed_badly', closing.isBad),
    );
    return taggedWord.of({
      dat: held('dat', lane, dat),
      starts: held('starts', lane, places[lane]!.starts),
      isFirst: held('is_first', lane, places[lane]!.isFirst),
      isLast: ofNext('is_last', closing.closes),
      ending: ofNext('ending', closing.ending),
      isSuspect: isSuspect.and(dip4Marking !== 'none'),
      isAfterError: held('after_error', lane, sawError[lane]!).and(dip4Marking === 'pessimistic'),
    });
  });

  const anyFault = (name: keyof Closing['faults']): Bool =>
    anyOf(closings.map(({ faults }) => faults[name]));
  const { isPayload, starts } = places[0]!;
  return {
    row: taggedRow(row.length).of({
      words,
      opener: m.delay('opener', headerOf(words.at(-1)!.dat)),
      spills: isPayload.and(starts.not()),
    }),
    hasPayload: m.delay('has_payload', anyOf(places.map((place) => place.isPayload)), {
      reset: false,
    }),
    flags: {
      ...orderFlags(m, row, followsTraining),
      eightn: anyFault('eightn'),
      abort: anyFault('abort'),
      pad: anyFault('pad'),
    },
  };
}
