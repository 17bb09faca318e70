// Between the words inside an instance and the pins that both levels have alike.
import { atlanticWord, hasParityError, parityFor, usedBytes } from '@ip/atlantic';
import type { AtlanticOptions, AtlanticWord } from '@ip/atlantic';
import type { Stream } from '@ip/blocks';
import { bool, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Pins } from './pins.js';

/** Inside an instance `par` flags a parity error, whatever the polarity on the pins. */
export const innerLink = (width: number): AtlanticOptions => ({ width, parity: 'flag' });

/** What a channel offers a source. */
export interface Queue {
  readonly words: Stream<AtlanticWord>;
  /** Its data flag, which is never high without a word. */
  readonly hasData: Bool;
}

/** What a sink has taken. */
export interface Arrivals {
  readonly word: AtlanticWord;
  /** For each channel: the word is new, and is for it. */
  readonly isFor: readonly Bool[];
}

/** Takes the word on the pins, ignoring mod and error before the end and zeroing unused bytes. */
export function takeWord(m: Builder, pins: Pins, isFor: readonly Bool[]): Arrivals {
  const { width, parity, hasPinRegisters } = pins.bus;
  const eop = pins.isHigh('eop');
  const given = atlanticWord({ width, parity }).of({
    dat: pins.value('dat'),
    sop: pins.isHigh('sop'),
    eop,
    mty: mux(eop, pins.value('mod'), 0),
    err: pins.isHigh('err').and(eop),
    par: pins.value('prty'),
    adr: 0,
  });
  const { sop, mty, err } = given;
  const par = hasParityError({ width, parity }, given).bits;
  const fields = { dat: usedBytes(given), sop, eop, mty, err, par, adr: 0 };
  const word = atlanticWord(innerLink(width)).of(fields);
  if (!hasPinRegisters) return { word: m.name('taken', word), isFor };
  return {
    word: m.delay('taken', word),
    isFor: isFor.map((bit, index) => m.delay(`taken_for${index}`, bit, { reset: false })),
  };
}

/** Shows a word on the pins a clock after `isSent`, and otherwise `filler` with its parity. */
export function showWord(
  m: Builder,
  pins: Pins,
  word: AtlanticWord,
  isSent: Bool,
  filler: { readonly dat?: UInt; readonly hasParity?: Bool } = {},
): void {
  const { width, parity } = pins.bus;
  const { hasParity = bool.of(false) } = filler;
  const dat = m.name('next_dat', mux(isSent, usedBytes(word), filler.dat?.extend(width) ?? 0));
  const prty = parityFor({ width, parity }, dat, isSent.and(word.par.any()));
  const eop = isSent.and(word.eop);
  pins.drive({
    dat: m.delay('shown_dat', dat),
    sop: m.delay('shown_sop', isSent.and(word.sop)),
    eop: m.delay('shown_eop', eop),
    mod: m.delay('shown_mod', mux(isSent, word.mty, 0)),
    err: m.delay('shown_err', eop.and(word.err)),
    prty: m.delay('shown_prty', mux(isSent.or(hasParity), prty, 0)),
  });
}
