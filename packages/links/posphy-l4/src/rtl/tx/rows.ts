// Makes the bus words of each row from its plan.
import { atLeast } from '@ip/atlantic';
import { range } from '@ip/common';
import { allOf, concat, mux, select, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { dip4Row } from '../shared/dip.js';
import type { RowPlan } from './packer.js';
import type { TrainingPair } from './training.js';

export interface BusWord {
  readonly ctl: Bool;
  readonly dat: UInt;
}

/** The parts of `width` bits, the top one first. */
const split = (dat: UInt, width: number): UInt[] =>
  range(dat.width / width).map((part) => dat.shr(dat.width - width * (part + 1)).truncate(width));

/** The row's data words, whether or not they are in use. */
function shiftData(m: Builder, { dat, secondDat, offset }: RowPlan): UInt[] {
  const [own, following] = [split(dat, 32), split(secondDat, 32)];
  const pairs = own.length;
  const turn = offset.truncate(Math.log2(pairs));
  if (offset.constant !== undefined) return split(m.delay('carried', dat), 16);

  return range(pairs).flatMap((pair) => {
    const rotated = select(
      turn,
      range(pairs).map((by) => own[(pair - by + pairs) % pairs]!),
    );
    const turned = m.name(`turned${pair}`, rotated);
    const toCarry = range(pairs).map((by) =>
      by > 0 && by <= pair ? following[pair - by]! : turned,
    );
    const carried = m.delay(`carried${pair}`, select(turn, toCarry));
    return split(
      select(
        turn,
        range(pairs).map((by) => (by > 0 && by <= pair ? turned : carried)),
      ),
      16,
    );
  });
}

/** With ones in place of each control word's parity. */
function fillRow(m: Builder, plan: RowPlan, training: readonly TrainingPair[]): BusWord[] {
  const isPastOffset = (byte: number): Bool => atLeast(plan.offset, (byte >> 2) + 1).not();
  const isUsed = range(4 * training.length).map((byte) => {
    const isFresh = allOf([plan.takes, isPastOffset(byte), atLeast(plan.lastByte, byte)]);
    return m.name(`is_used${byte}`, atLeast(plan.carriedBytes, byte + 1).or(isFresh));
  });
  const endedInData = m.delay('ended_in_data', isUsed.at(-2)!, { reset: false });

  return shiftData(m, plan).map((data, lane) => {
    const { isControl: trainsControl, isData: trainsData } = training[lane >> 1]!;
    const isData = isUsed[2 * lane]!;
    const closes = isData.not().and(lane === 0 ? endedInData : isUsed[2 * lane - 2]!);
    const ending = mux(closes, mux(isPastOffset(2 * lane), plan.ending, plan.carriedEnding), 0);
    const opens = allOf([plan.opens, plan.offset.eq((lane >> 1) + 1)]).and(lane % 2 === 1);
    const ctl = isData.or(trainsData).not();

    const control = concat(
      opens,
      ending,
      mux(opens, plan.header.bits, 0),
      mux(ctl, uint(4).of(0xf), 0),
    );
    const pattern = mux(trainsControl, uint(16).of(0x0fff), 0).or(
      mux(trainsData, uint(16).of(0xf000), 0),
    );
    const payload = concat(
      ...split(data, 8).map((byte, at) => mux(isUsed[2 * lane + at]!, byte, 0)),
    );
    const dat = payload.or(control).or(pattern);
    return { ctl: m.delay(`ctl${lane}`, ctl), dat: m.delay(`dat${lane}`, dat) };
  });
}

/** The words of the bus, two clocks after their plan. In reset they are idles. */
export function busWords(m: Builder, plan: RowPlan, training: readonly TrainingPair[]): BusWord[] {
  const row = fillRow(m, plan, training);
  const earlier = m.reg('dip4_sum', uint(4), { reset: 0 });
  const { sums, carried } = dip4Row(earlier, row);
  earlier.next(carried);
  return row.map(({ ctl, dat }, lane) => ({
    ctl: m.delay(`sent_ctl${lane}`, ctl),
    dat: m.delay(`sent_dat${lane}`, concat(dat.shr(4), mux(ctl, sums[lane]!, dat.truncate(4)))),
  }));
}
