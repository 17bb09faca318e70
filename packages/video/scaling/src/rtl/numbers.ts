import { range } from '@ip/common';
import { concat, mux, pack, uint, uintUpTo, type Builder, type Signal, type UInt } from '@ip/hdl';
import { delayed } from '@ip/video';

export const constant = (value: number): UInt => uintUpTo(value).of(value);

/** For `countUpTo`, which counts to a known number with less logic. */
export const countOf = (value: UInt): UInt | number =>
  value.constant === undefined ? value : Number(value.constant);

/** A product with a constant, from shifts and adders. */
export function times(value: UInt, factor: number): UInt {
  const type = uintUpTo((value.constant ?? value.type.max) * BigInt(factor));
  const digits = [...factor.toString(2)].reverse();
  const terms = digits.flatMap((digit, place) =>
    digit === '1' ? [value.shl(place).resize(type)] : [],
  );
  return terms.reduce((sum, term) => sum.addWrap(term));
}

/** A value that holds through a frame, with a register to keep its logic out of the loops. */
export function settled<S extends Signal>(m: Builder, name: string, value: S): S {
  return value.constant === undefined ? m.delay(name, value) : value;
}

/** Long division, a bit of the quotient a clock. The quotient must fit `bits`. */
export function quotient(m: Builder, dividend: UInt, divisor: UInt, bits: number): UInt {
  let remainder = dividend.shr(bits).resize(divisor);
  const digits = range(bits).map((stage) => {
    const nextBit = dividend.resize(bits).bit(bits - 1 - stage);
    const extended = concat(remainder, delayed(m, `bit${stage}_`, nextBit, stage));
    const trial = m.name(`trial${stage}`, extended.sub(divisor));
    const fits = trial.msb.not();
    if (stage < bits - 1) {
      remainder = m.delay(
        `remainder${stage}`,
        mux(fits, trial.bits.truncate(divisor), extended.truncate(divisor)),
      );
    }
    return delayed(m, `digit${stage}_`, fits, bits - stage);
  });
  return bits === 0 ? uint(0).zero : pack(digits.toReversed());
}
