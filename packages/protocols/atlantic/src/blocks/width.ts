import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { anyOf, concat, mux, select, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { formatOf, type AtlanticOptions } from '../options.js';
import { atlanticWord, hasParityError, parityFor, type AtlanticWord } from '../word.js';
import { perAddress, type AddressCount, type PerAddress } from './per-address.js';

type Words = Stream<AtlanticWord>;

/** Which narrow piece of a wide word is on its way, and how many bytes lie below it. */
function trackPiece(
  m: Builder,
  wide: AtlanticOptions,
  narrow: AtlanticOptions,
  state: PerAddress,
): { piece: UInt; pieces: number; below: UInt; step: (moves: Bool, isLast: Bool) => void } {
  const pieces = wide.width / narrow.width;
  const counter = state.number('piece', uintUpTo(pieces - 1), 0);
  const piece = counter.value;
  const offset = uintUpTo(wide.width / 8 - 1);
  const offsets = range(pieces).map((index) =>
    offset.of((pieces - 1 - index) * (narrow.width / 8)),
  );
  const step = (moves: Bool, isLast: Bool): void => {
    m.when(moves, () => counter.next(mux(isLast, 0, piece.addWrap(1))));
  };
  return { piece, pieces, below: m.name('bytes_below', select(piece, offsets)), step };
}

function widen(
  m: Builder,
  words: Words,
  from: AtlanticOptions,
  to: AtlanticOptions,
  state: PerAddress,
): Words {
  const { packets } = formatOf(from);
  const { payload: word } = words;
  const { piece, pieces, below, step } = trackPiece(m, to, from, state);
  const isLast = m.name('is_last', piece.eq(pieces - 1).or(word.eop.and(packets)));
  step(words.fire, isLast);

  const gathered = (name: string, flag: Bool): Bool => {
    const earlier = state.flag(`had_${name}`);
    m.when(words.fire, () => earlier.next(earlier.value.or(flag).and(isLast.not())));
    return earlier.value.or(flag);
  };
  // The last piece passes straight through, so that no word is hidden from a FIFO's flags.
  const lanes = range(pieces).map((index) => {
    const fresh = mux(piece.eq(index), word.dat, 0);
    if (index === pieces - 1) return fresh;
    const held = state.number(`lane${index}`, word.dat.type);
    m.when(piece.eq(index), () => held.next(word.dat));
    return mux(piece.gt(index), held.value, fresh);
  });

  const dat = m.name('dat', concat(...lanes));
  const payload = atlanticWord(to).of({
    dat,
    sop: gathered('sop', word.sop),
    eop: word.eop,
    mty: packets ? below.addWrap(mux(word.eop, word.mty, 0).extend(below.width)) : 0,
    err: gathered('err', word.err),
    par: parityFor(to, dat, gathered('parity_error', hasParityError(from, word))),
    adr: word.adr,
  });
  const wide = streamOf(m, 'wide', { valid: words.valid.and(isLast), payload });
  words.ready.set(wide.ready.or(isLast.not()));
  return wide;
}

function narrow(
  m: Builder,
  words: Words,
  from: AtlanticOptions,
  to: AtlanticOptions,
  state: PerAddress,
): Words {
  const { packets } = formatOf(from);
  const { payload: word } = words;
  const { piece, pieces, below, step } = trackPiece(m, from, to, state);
  const endsEarly = packets ? [word.eop.and(word.mty.ge(below))] : [];
  const isLast = m.name('is_last', anyOf([piece.eq(pieces - 1), ...endsEarly]));

  const type = atlanticWord(to);
  const lanes = range(pieces).map((index) => word.dat.shr(index * to.width).truncate(to.width));
  const dat = m.name('dat', select(piece, lanes.toReversed()));
  const eop = word.eop.and(isLast);
  const payload = type.of({
    dat,
    sop: word.sop.and(piece.eq(0)).or(!packets),
    eop: eop.or(!packets),
    mty: packets ? mux(eop, word.mty.subWrap(below), 0).truncate(type.fields.mty.width) : 0,
    err: word.err,
    par: parityFor(to, dat, hasParityError(from, word)),
    adr: word.adr,
  });
  const narrowed = streamOf(m, 'narrow', { valid: words.valid, payload });
  step(narrowed.fire, isLast);
  words.ready.set(narrowed.ready.and(isLast));
  return narrowed;
}

/**
 * The same packets in words of `width` bits, a whole multiple or fraction of `from.width`. It adds
 * no latency, and the narrow side moves a word a clock. A parity error marks every word that holds
 * bytes of the word that had it. Widening interleaved packets needs `addresses`.
 */
export function convertWidth(
  m: Builder,
  name: string,
  words: Words,
  from: AtlanticOptions,
  width: number,
  { addresses }: AddressCount = {},
): Words {
  if (width === from.width) return words;
  const to = { ...from, width };
  if (Math.max(width, from.width) % Math.min(width, from.width) !== 0) {
    throw new RangeError(`Atlantic: ${name}: ${from.width} to ${width} bits is no whole ratio`);
  }
  const scope = m.scope(name);
  const { valid, payload } = words;
  if (width > from.width) {
    const state = perAddress(scope, name, from, { adr: payload.adr, valid, addresses });
    return widen(scope, words, from, to, state);
  }
  // A wide word leaves whole before the next, so one count serves every address.
  const single = { ...from, addressMode: 'perPacket' } as const;
  return narrow(
    scope,
    words,
    from,
    to,
    perAddress(scope, name, single, { adr: payload.adr, valid }),
  );
}
