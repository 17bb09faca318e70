// Arithmetic on path metrics. They are kept modulo 2^W, so nothing in the loop normalises them.
//
// A comparison is an addition with one operand inverted, and a carry chain has no inverters. So
// the metrics of even states, which are always the ones challenged, are held inverted.
import { mux, type Bool, type Builder, type UInt } from '@ip/hdl';

/** How a comparison departs from the modular one, while a packet's first steps are under way. */
export interface Contest {
  /** The challenger cannot be reached from the start state yet, and loses. */
  readonly isWalkover?: Bool;
  /** The metrics may be over half their range apart, but none has wrapped. */
  readonly isUnsigned?: Bool;
}

/** Whether `challenger` is larger than `holder`. A tie keeps the holder. */
export function beats(challenger: UInt, holder: UInt, contest: Contest): Bool {
  const low = challenger.width - 1;
  const byLowBits = challenger.truncate(low).add(holder.not().truncate(low)).msb;
  const byTopBit =
    contest.isUnsigned === undefined
      ? byLowBits.not()
      : mux(contest.isUnsigned, challenger.msb, byLowBits.not());
  const isLarger = mux(challenger.msb.xor(holder.msb), byTopBit, byLowBits);
  return contest.isWalkover === undefined ? isLarger : contest.isWalkover.not().and(isLarger);
}

/** A register for the metric at `position` in a row of them, inverted inside if that is even. */
export function holdMetric(m: Builder, name: string, position: number, metric: UInt): UInt {
  if (position % 2 === 1) return m.delay(name, metric);
  return m.delay(`${name}_inverted`, metric.not()).not();
}

/** One way into a state. The branch metric from an even state comes negated. */
export interface Path {
  readonly metric: UInt;
  readonly branch: UInt;
}

export interface Survivor {
  readonly metric: UInt;
  /** The path from the odd state won. */
  readonly decision: Bool;
}

/** Add, compare and select. `replaceEven` may put another sum in the even one's place. */
export function addCompareSelect(
  m: Builder,
  [even, odd]: readonly [Path, Path],
  contest: Contest,
  replaceEven: (sum: UInt) => UInt = (sum) => sum,
): Survivor {
  const { evenSumInverted, oddSum } = m.named({
    evenSumInverted: even.metric.not().addWrap(even.branch),
    oddSum: odd.metric.addWrap(odd.branch),
  });
  const evenSum = evenSumInverted.not();
  const decision = m.name('decision', beats(oddSum, evenSum, contest));
  return { metric: mux(decision, oddSum, replaceEven(evenSum)), decision };
}
