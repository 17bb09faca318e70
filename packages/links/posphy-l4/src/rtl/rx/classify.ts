import { bool, struct, uint, type Bool, type Builder, type Struct, type UInt } from '@ip/hdl';
import { dip4Row } from '../shared/dip.js';
import { trainingControl, trainingData, type BusWord } from './line.js';

/** How a control word ends the burst before it. */
export const endings = { none: 0, abort: 1, even: 2, odd: 3 } as const;

type KindFields = Record<
  'isControl' | 'opens' | 'isReserved' | 'isTraining' | 'isExact' | 'isBad' | 'hasZeroPad',
  Bool
> & { dat: UInt };

/** A bus word with what can be told from it alone, and whether its parity is bad. */
export type Classified = Struct<KindFields>;

const classified = struct<KindFields>({
  dat: uint(16),
  isControl: bool,
  /** A payload control word. */
  opens: bool,
  isReserved: bool,
  /** Training control, by all but its parity. */
  isTraining: bool,
  /** Every bit is as in a training pattern. */
  isExact: bool,
  isBad: bool,
  hasZeroPad: bool,
});

export function classify(m: Builder, row: readonly BusWord[]): Classified[] {
  const parity = m.reg('dip4', uint(4), { reset: 0 });
  const { sums, carried } = dip4Row(parity, row);
  parity.next(carried);

  return row.map(({ ctl, dat }, lane) => {
    const isTraining = ctl.and(dat.slice(15, 4).eq(trainingControl >> 4));
    const hasZeroPad = dat.slice(7, 0).eq(0);
    const isTrainingData = ctl
      .not()
      .and(dat.slice(15, 8).eq(trainingData >> 8))
      .and(hasZeroPad);
    const word = classified.of({
      dat,
      isControl: ctl,
      opens: ctl.and(dat.bit(15)),
      isReserved: ctl.and(dat.bit(15).not()).and(dat.bit(12)),
      isTraining,
      isExact: isTraining.and(dat.slice(3, 0).all()).or(isTrainingData),
      isBad: ctl.and(sums[lane]!.all().not()),
      hasZeroPad,
    });
    return m.delay(`word${lane}`, word);
  });
}

export const startsPacket = (word: Classified): Bool => word.opens.and(word.dat.bit(12));

export const isIdle = (word: Classified): Bool =>
  word.isControl.and(word.opens.or(word.isReserved).or(word.isTraining).not());
