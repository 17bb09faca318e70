// The input's training machine: it tells bursts from traffic, and notices a lost alignment.
import { allOf, anyOf, bool, mux, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { clearedBy, pulseOf, receivedColumn, type ReceivedColumn } from '@ip/rapidio';
import type { Classified } from './classify.js';

/** Clocks with a bad word, and no good symbol or pattern between them. */
const errorsToLose = 8;
/** With no change of FRAME; the longest packet has 69. */
const quietWordsToLose = 128;

export interface TrainingInputs {
  readonly isAligned: Bool;
  /** The output's machine is OK. */
  readonly isUp: Bool;
  /** Software has sent a send-training. */
  readonly asks: Bool;
}

export interface InputTraining {
  readonly columns: readonly ReceivedColumn[];
  /** The columns count. */
  readonly isOn: Bool;
  /** A register: the partner's idle has come since it last trained. */
  readonly hasIdle: Bool;
  readonly isPattern: Bool;
  /** Pulses: the alignment must start again; the partner wants one burst. */
  readonly loses: Bool;
  readonly wantsBurst: Bool;
}

interface State {
  /** Words of the pattern in a row, modulo 4. */
  readonly run: UInt;
  /** There have been 4 or more. */
  readonly isInBurst: Bool;
  readonly hasIdle: Bool;
  /** The partner may still be finishing its training. */
  readonly isSettling: Bool;
  readonly hasAsked: Bool;
  readonly followsRequest: Bool;
}

type Step = Readonly<Record<'isPattern' | 'isBad' | 'isStray' | 'wantsBurst', Bool>> & {
  readonly column: ReceivedColumn;
  readonly after: State;
};

function step(m: Builder, word: Classified, state: State, inputs: TrainingInputs): Step {
  const { run, isInBurst, hasIdle, isSettling, hasAsked, followsRequest } = state;
  const { isPattern, isIdle, isRequest } = m.named({
    isPattern: mux(run.bit(0), word.isZeros, word.isOnes),
    isIdle: word.isSymbol.and(word.symbol.isControl('idle')),
    isRequest: word.isSymbol.and(word.symbol.asksForTraining),
  });
  const isOther = isPattern.not();
  const beginsBurst = m.name('begins_burst', allOf([isPattern, run.all(), isInBurst.not()]));
  const restarts = beginsBurst.and(followsRequest.or(isSettling.or(hasAsked).not()));
  // A partner that is training puts only one symbol between two bursts.
  const settles = allOf([isOther, run.eq(0), isInBurst.not(), inputs.isUp]);

  const endsShortRun = allOf([run.any(), isInBurst.not()]);
  const isMalformed = isOther.and(word.isMalformed.or(endsShortRun));
  const { kind, fault } = receivedColumn.fields;
  const column = receivedColumn.of({
    kind: mux(word.isData, 'data', mux(word.isSymbol, 'symbol', kind.of('none'))),
    isFirst: word.isData.and(word.toggles),
    data: word.data,
    symbol: word.symbol.meaning(word.isSymbol),
    fault: mux(word.isCorruptSymbol, 'symbol', mux(isMalformed, 'character', fault.of('none'))),
  });
  return {
    column,
    isPattern,
    isBad: isMalformed.or(word.isCorruptSymbol),
    isStray: anyOf([hasIdle, isPattern, isIdle, isRequest]).not(),
    wantsBurst: allOf([hasIdle, followsRequest, isOther]),
    after: m.named({
      run: mux(isPattern, run.addWrap(1), 0),
      isInBurst: isPattern.and(isInBurst.or(run.all())),
      hasIdle: allOf([inputs.isAligned, hasIdle.or(isIdle), restarts.not()]),
      isSettling: hasIdle.not().or(isSettling.and(settles.not())),
      hasAsked: allOf([hasIdle, hasAsked.or(inputs.asks), beginsBurst.not()]),
      followsRequest: isRequest.or(allOf([followsRequest, isPattern, beginsBurst.not()])),
    }),
  };
}

/** High once `counts` has been for `limit` clocks with no `clears`. */
function reaches(outer: Builder, name: string, limit: number, counts: Bool, clears: Bool): Bool {
  const m = clearedBy(outer, clears);
  const count = m.reg(name, uintUpTo(limit), { reset: 0 });
  m.when(counts, () => count.next(count.addWrap(1)));
  return count.eq(limit);
}

export function trainInput(
  m: Builder,
  words: readonly Classified[],
  inputs: TrainingInputs,
): InputTraining {
  const flag = reg(bool, { reset: false });
  const held = m.regs({
    run: reg(uint(2), { reset: 0 }),
    isInBurst: flag,
    hasIdle: flag,
    isSettling: flag,
    hasAsked: flag,
    followsRequest: flag,
  });
  const steps: Step[] = [];
  for (const [n, word] of words.entries()) {
    steps.push(step(m.scope(`word${n}`), word, steps.at(-1)?.after ?? held, inputs));
  }
  const { after } = steps.at(-1)!;
  held.run.next(after.run);
  for (const name of ['isInBurst', 'hasIdle', 'isSettling', 'hasAsked', 'followsRequest'] as const)
    held[name].next(after[name]);

  const any = (name: 'isBad' | 'isStray' | 'wantsBurst'): Bool =>
    anyOf(steps.map((each) => each[name]));
  const isOff = inputs.isAligned.not();
  const isSound = anyOf([isOff, held.isInBurst, ...words.map(({ isSymbol }) => isSymbol)]);
  const isFramed = anyOf([isOff, ...words.map(({ toggles }) => toggles)]);
  const isLost = anyOf([
    any('isStray'),
    reaches(m, 'errors', errorsToLose, any('isBad'), isSound),
    reaches(m, 'quiet_clocks', quietWordsToLose / words.length, bool.of(true), isFramed),
  ]);
  return {
    columns: steps.map(({ column }) => column),
    isOn: after.hasIdle,
    hasIdle: held.hasIdle,
    isPattern: allOf(steps.map(({ isPattern }) => isPattern)),
    loses: isLost.and(inputs.isAligned),
    wantsBurst: pulseOf(m, 'wants_burst', any('wantsBurst')),
  };
}
