// Beats packed into the words of a master.
import { burstReader, burstWriter } from '@ip/avalon';
import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, mux, pack, select, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, Type, UInt } from '@ip/hdl';
import { burstOptions, type VideoMaster } from './links.js';
import { beatsPerWord, wordsFor } from './plan.js';

/** A beat or a word of a transfer. */
export type Piece = Struct<{ data: UInt; isLast: Bool }>;

/** Where in a transfer a beat lies. To count so needs no division. */
export type Place = Struct<{ word: UInt; lane: UInt }>;

export const pieceOf = (data: UInt, isLast: Bool): Piece =>
  struct({ data: data.type, isLast: bool }).of({ data, isLast });

export function placeType(maxBeats: number, perWord: number): Type<Place> {
  return struct({ word: uintUpTo(wordsFor(maxBeats, perWord) - 1), lane: uintUpTo(perWord - 1) });
}

/** That of beat `index`, counted from 0. */
export function placeOf(type: Type<Place>, perWord: number, index: number): Place {
  return type.of({ word: Math.floor(index / perWord), lane: index % perWord });
}

interface Transfer {
  /** Only while `isIdle`. */
  readonly start: Bool;
  /** In bytes, of a whole word. It is read only with `start`. */
  readonly address: UInt;
}

/** Counts the lanes of a word. */
export function countLanes(
  m: Builder,
  perWord: number,
  { clear, step }: { clear: Bool; step: Bool },
): { lane: UInt; isLastLane: Bool } {
  if (perWord === 1) return { lane: uint(0).zero, isLastLane: bool.of(true) };
  const lane = m.reg('lane', uintUpTo(perWord - 1));
  const isLastLane = m.name('is_last_lane', lane.eq(perWord - 1));
  m.when(clear.or(step), () => lane.next(mux(clear.or(isLastLane), 0, lane.addWrap(1))));
  return { lane, isLastLane };
}

export function beatIn(word: UInt, lane: UInt, beatBits: number): UInt {
  const beats = range(beatsPerWord(word.width, beatBits)).map((index) =>
    word.slice((index + 1) * beatBits - 1, index * beatBits),
  );
  return select(lane, beats);
}

/**
 * Writes beats up to the last, of which there may be `maxBeats`. It is idle once the last write
 * is accepted. `place` is that of the beat on offer, and afterwards that of the last.
 */
export function writeBeats(
  m: Builder,
  master: VideoMaster,
  { start, address, maxBeats, beats }: Transfer & { maxBeats: number; beats: Stream<Piece> },
): { isIdle: Bool; place: Place } {
  const scope = m.scope(`${master.name}_pack`);
  const { data, isLast } = beats.payload;
  const perWord = beatsPerWord(master.dataWidth, data.width);
  const type = placeType(maxBeats, perWord);
  const step = scope.name('step', beats.fire.and(isLast.not()));
  const { lane, isLastLane } = countLanes(scope, perWord, { clear: start, step });
  const word = scope.reg('word', type.zero.word.type);
  if (word.width > 0) m.when(step.and(isLastLane), () => word.next(word.addWrap(1)));
  m.when(start, () => word.next(0));

  // A beat also fills the lanes above it, so that a short last word holds nothing unknown.
  const lanes = range(perWord).map((index) => {
    const held = scope.reg(`beat${index}`, data.type);
    m.when(beats.fire.and(lane.le(index)), () => held.next(data));
    return held;
  });
  const isOpen = scope.reg('is_open', bool, { reset: false });
  const isFull = scope.reg('is_full', bool, { reset: false });
  const words = streamOf(scope, 'words', {
    valid: isFull,
    payload: pieceOf(pack(lanes).extend(master.dataWidth), isOpen.not()),
  });
  const hasRoom = scope.name('has_room', isFull.not().or(words.ready));
  beats.ready.set(isOpen.and(hasRoom));
  m.when(hasRoom, () => isFull.next(beats.fire.and(isLast.or(isLastLane))));
  isOpen.next(start.or(isOpen.and(beats.fire.and(isLast).not())));

  const options = { ...burstOptions(m, master), start, address, words };
  const { isIdle } = burstWriter(m, master.name, master.port, options);
  return { isIdle, place: type.of({ word, lane }) };
}

/** Reads beats up to the one at `last`, which is read only with `start`. */
export function readBeats(
  m: Builder,
  master: VideoMaster,
  { start, address, last, beatBits }: Transfer & { last: Place; beatBits: number },
): { isIdle: Bool; beats: Stream<Piece> } {
  const scope = m.scope(`${master.name}_unpack`);
  const options = { ...burstOptions(m, master), start, address, words: last.word.add(1) };
  const { isIdle, words } = burstReader(m, master.name, master.port, options);
  const lastLane = scope.reg('last_lane', last.lane.type);
  m.when(start, () => lastLane.next(last.lane));

  const step = scope.wire('step', bool);
  const perWord = beatsPerWord(master.dataWidth, beatBits);
  const { lane, isLastLane } = countLanes(scope, perWord, { clear: start, step });
  const isLast = scope.name('is_last', words.payload.isLast.and(lane.eq(lastLane)));
  const beats = streamOf(scope, 'beats', {
    valid: words.valid,
    payload: pieceOf(beatIn(words.payload.data, lane, beatBits), isLast),
  });
  step.set(beats.fire);
  words.ready.set(beats.ready.and(isLast.or(isLastLane)));
  return { isIdle, beats };
}
