import { allOf, anyOf, type Bool, type Builder, type UInt } from '@ip/hdl';
import { pulseOf } from '@ip/rapidio';
import type { Word } from './channels.js';
import { SymbolFields } from './symbols.js';

/** What a word is on its own. */
export interface Classified {
  readonly data: UInt;
  readonly symbol: SymbolFields;
  readonly toggles: Bool;
  /** The two halves of the training pattern. */
  readonly isOnes: Bool;
  readonly isZeros: Bool;
  readonly isData: Bool;
  readonly isSymbol: Bool;
  readonly isCorruptSymbol: Bool;
  /** Bad S parity, or a change of FRAME inside the word. */
  readonly isMalformed: Bool;
}

/** Takes one clock. */
export function classifyWords(outer: Builder, words: readonly Word[]): Classified[] {
  const lastFrame = pulseOf(outer, 'last_frame', words.at(-1)!.frame.bit(0));
  return words.map(({ data: incoming, frame }, n) => {
    const m = outer.scope(`word${n}`);
    const changes = frame.msb.xor(words[n - 1]?.frame.bit(0) ?? lastFrame);
    const isFramed = frame.all().or(frame.any().not());
    const [s, notS] = [incoming.bit(31), incoming.bit(26)];
    const opens = m.name('opens', isFramed.and(changes));
    const opensSymbol = allOf([opens, s, notS.not()]);
    const isWhole = m.name('is_whole', incoming.shr(16).xor(incoming.truncate(16)).all());

    const data = m.delay('data', incoming);
    return {
      data,
      symbol: new SymbolFields(data.shr(16)),
      toggles: pulseOf(m, 'toggles', changes),
      isOnes: pulseOf(m, 'is_ones', opens.and(incoming.all())),
      isZeros: pulseOf(m, 'is_zeros', opens.and(incoming.any().not())),
      isData: pulseOf(m, 'is_data', isFramed.and(changes.not().or(notS.and(s.not())))),
      isSymbol: pulseOf(m, 'is_symbol', opensSymbol.and(isWhole)),
      isCorruptSymbol: pulseOf(m, 'is_corrupt', opensSymbol.and(isWhole.not())),
      isMalformed: pulseOf(m, 'is_malformed', anyOf([isFramed.not(), changes.and(s.eq(notS))])),
    };
  });
}
