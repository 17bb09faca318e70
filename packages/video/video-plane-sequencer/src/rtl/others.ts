// Packets that are not video.
import { streamOf, type Stream } from '@ip/blocks';
import { ceilDiv, range } from '@ip/common';
import { allOf, bool, concat, mux, uintUpTo, type Builder, type Signal } from '@ip/hdl';
import { packetTypeOf, packetTypes, type Beat } from '@ip/video';

/** Every beat goes to each copy, which takes it in its own time. With no copies it is dropped. */
export function fork<S extends Signal>(m: Builder, beats: Stream<S>, count: number): Stream<S>[] {
  if (count === 1) return [beats];
  const branches = range(count).map((index) => {
    const hasTaken = m.reg(`has_taken${index}`, bool, { reset: false });
    const valid = beats.valid.and(hasTaken.not());
    const copy = streamOf(m, `copy${index}`, { valid, payload: beats.payload });
    hasTaken.next(hasTaken.or(copy.fire).and(beats.ready.not()));
    return { copy, isServed: hasTaken.or(copy.ready) };
  });
  beats.ready.set(allOf([bool.of(true), ...branches.map(({ isServed }) => isServed)]));
  return branches.map(({ copy }) => copy);
}

/** For streams whose packets never overlap, but for a last beat of `first`. */
export function merge(m: Builder, first: Stream<Beat>, second: Stream<Beat>): Stream<Beat> {
  const merged = streamOf(m, 'merged', {
    valid: first.valid.or(second.valid),
    payload: mux(first.valid, first.payload, second.payload),
  });
  first.ready.set(merged.ready);
  second.ready.set(merged.ready.and(first.valid.not()));
  return merged;
}

const widthNibbles = 4;

/** The width comes top nibble first, so each nibble hands its low bit to the next as it passes. */
export function halveWidth(m: Builder, beats: Stream<Beat>): Stream<Beat> {
  const { isHeader } = beats.payload;
  const symbols = beats.payload.symbols.items;
  const widthBeats = ceilDiv(widthNibbles, symbols.length);
  const toCome = m.reg('to_come', uintUpTo(widthBeats));
  const carry = m.reg('carry', bool);
  m.when(beats.fire, () => {
    carry.next(symbols.at(-1)!.bit(0).and(isHeader.not()));
    m.when(toCome.ne(0), () => toCome.next(toCome.subWrap(1)));
    m.when(isHeader, () => {
      const isControl = packetTypeOf(beats.payload).eq(packetTypes.control);
      toCome.next(mux(isControl, toCome.type.of(widthBeats), 0));
    });
  });

  const halved = symbols.map((symbol, lane) => {
    const beatsWithout = widthBeats - ceilDiv(widthNibbles - lane, symbols.length);
    const isWidth = m.name(`is_width${lane}`, isHeader.not().and(toCome.gt(beatsWithout)));
    const above = symbols[lane - 1]?.bit(0) ?? carry;
    return mux(isWidth, concat(symbol.shr(4), above, symbol.slice(3, 1)), symbol);
  });
  return beats.map((beat) => beat.with({ symbols: halved }));
}
