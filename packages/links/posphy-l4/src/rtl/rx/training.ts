import { allOf, anyOf, bool, mux, type Bool, type Builder } from '@ip/hdl';
import { isIdle, type Classified } from './classify.js';
import { halfPattern, History, scan } from './line.js';

/** What a row shows of training. */
export interface Training {
  /** Ten control words and ten data words have just ended, whatever came before them. */
  readonly hasPattern: Bool;
  /** So, and they began where training may. */
  readonly hasCorrectPattern: Bool;
  readonly hasError: Bool;
  /** For each word: the one before it was part of training. */
  readonly follows: readonly Bool[];
}

export function checkTraining(m: Builder, row: readonly Classified[]): Training {
  const history = (
    name: string,
    depth: number,
    bit: (word: Classified, lane: number) => Bool,
  ): History => new History(m, name, row.map(bit), depth);

  const follows = scan(m.reg('in_training', bool, { reset: false }), row, (before, word) =>
    mux(word.isControl, word.isTraining, before),
  );
  const control = history('control', halfPattern, (word) => word.isControl.and(word.isExact));
  const data = history('data', halfPattern, (word) => word.isControl.not().and(word.isExact));
  const inControlHalf = history('in_control_half', 1, (word) => word.isTraining);
  const mayTrain = history('may_train', 2 * halfPattern + 1, (word, lane) =>
    mux(word.isControl, isIdle(word), follows[lane]!),
  );
  const afterTenControl = history('after_ten_control', halfPattern, (_, lane) =>
    allOf(control.last(halfPattern, lane, 1)),
  );

  const judged = row.map((word, lane) => {
    const afterTenData = m.name(`after_ten_data${lane}`, allOf(data.last(halfPattern, lane, 1)));
    const goesOn = mux(
      inControlHalf.at(lane, 1),
      mux(afterTenControl.at(lane), data.at(lane), control.at(lane)),
      mux(afterTenData, word.isControl, data.at(lane)),
    );
    const beginsBadly = word.isTraining.and(
      word.isExact.and(inControlHalf.at(lane, 1).or(mayTrain.at(lane, 1))).not(),
    );
    const ends = allOf([word.isControl, afterTenData, afterTenControl.at(lane, halfPattern)]);
    return {
      ends,
      endsWell: ends.and(mayTrain.at(lane, 2 * halfPattern + 1)),
      isWrong: follows[lane]!.and(goesOn.not()).or(beginsBadly),
    };
  });
  const flags = m.named({
    hasPattern: anyOf(judged.map(({ ends }) => ends)),
    hasCorrectPattern: anyOf(judged.map(({ endsWell }) => endsWell)),
    hasError: anyOf(judged.map(({ isWrong }) => isWrong)),
  });
  return { ...flags, follows };
}
