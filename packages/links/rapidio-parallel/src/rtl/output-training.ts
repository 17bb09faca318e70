// The output's training machine: bursts, each followed by one symbol.
import { range } from '@ip/common';
import { allOf, anyOf, bool, mux, reg, uintUpTo, type Bool, type Builder } from '@ip/hdl';
import type { Config } from '../config.js';

export const burstWords = 2 * 256;

export interface OutputTrainingInputs {
  /** Of the input. */
  readonly isAligned: Bool;
  readonly hasIdle: Bool;
  readonly wantsBurst: Bool;
  /** No packet is open on the line. */
  readonly isAtGap: Bool;
}

/** A word is a half of the pattern, or else a send-training, or else an idle. */
export type TrainingWord = Readonly<Record<'isPattern' | 'isOnes' | 'isRequest', Bool>>;

export interface OutputTraining {
  /** `words` go on the line. */
  readonly isTraining: Bool;
  readonly words: readonly TrainingWord[];
  readonly owesBurst: Bool;
  readonly isUp: Bool;
}

export function trainOutput(m: Builder, c: Config, inputs: OutputTrainingInputs): OutputTraining {
  const { isAligned, hasIdle } = inputs;
  const { place, isTraining, owesBurst, isUp } = m.regs({
    // Of the clock's first word. The symbol has the last place.
    place: reg(uintUpTo(burstWords), { reset: burstWords }),
    isTraining: reg(bool, { reset: true }),
    owesBurst: reg(bool, { reset: false }),
    isUp: reg(bool, { reset: false }),
  });
  const isSymbol = range(c.columns).map((n) => m.name(`is_symbol${n}`, place.eq(burstWords - n)));
  const words = isSymbol.map((each, n) => {
    const followsSymbol = anyOf(isSymbol.slice(0, n));
    return {
      isPattern: each.or(followsSymbol.and(hasIdle)).not(),
      isOnes: followsSymbol.or(place.bit(0).eq(n % 2 === 1)),
      isRequest: each.and(isAligned.not()),
    };
  });

  const begins = allOf([isTraining.not(), owesBurst, inputs.isAtGap]);
  const ends = allOf([isTraining, anyOf(isSymbol), hasIdle]);
  const isWanted = inputs.wantsBurst.or(hasIdle.or(isTraining).not());
  owesBurst.next(isWanted.or(owesBurst).and(begins.not()));
  m.when(isTraining, () => {
    const afterSymbol = mux(isSymbol[0]!, c.columns - 1, place.type.zero);
    place.next(mux(anyOf(isSymbol), afterSymbol, place.addWrap(c.columns)));
    m.when(hasIdle.not(), () => {
      isUp.next(false);
      owesBurst.next(false);
    });
  }).otherwise(() => {
    // A send-training is a link-request, which may cancel a packet.
    place.next(mux(isAligned, 0, place.type.of(burstWords)));
    isTraining.next(begins.or(isAligned.not()));
  });
  m.when(ends, () => {
    isTraining.next(false);
    isUp.next(true);
  });
  return { isTraining, words, owesBurst, isUp };
}
