// What the models of the cores share.
import { Flag, roundingModes, type FloatFormat } from '../format.js';
import { classOf, type Arithmetic, type Rounded } from '../model/index.js';
import type { ArithmeticConfig } from './params.js';

/** The outputs that an operator which rounds may have. */
export type ArithmeticResults = Readonly<
  Record<'result', bigint> &
    Partial<
      Record<'overflow' | 'underflow' | 'division_by_zero' | 'zero' | 'nan' | 'flags', bigint>
    >
>;

export function asBit(isHigh: boolean): bigint {
  return isHigh ? 1n : 0n;
}

/** The rules for one operation, whose `rm` counts if the rounding is dynamic. */
export function arithmeticOf(
  { format, subnormals, rounding }: Pick<ArithmeticConfig, 'format' | 'subnormals' | 'rounding'>,
  rm: bigint | undefined,
): Arithmetic {
  const mode = rounding === 'dynamic' ? (roundingModes[Number(rm)] ?? 'nearestEven') : rounding;
  return { format, subnormals, rounding: mode };
}

/** Every output, as IEEE 754 has it. */
export function ieeeResults(
  format: FloatFormat,
  { bits, flags }: Rounded,
): Required<ArithmeticResults> {
  const kind = classOf(format, bits);
  return {
    result: bits,
    overflow: asBit((flags & Flag.overflow) !== 0),
    underflow: asBit((flags & Flag.underflow) !== 0),
    division_by_zero: asBit((flags & Flag.divideByZero) !== 0),
    zero: asBit(kind === 'zero'),
    nan: asBit(kind === 'nan'),
    flags: BigInt(flags),
  };
}

/** The same, but for the guide's `overflow`, which any infinite result raises. */
export function infinityOverflows(
  format: FloatFormat,
  rounded: Rounded,
): Required<ArithmeticResults> {
  const results = ieeeResults(format, rounded);
  return classOf(format, rounded.bits) === 'infinite' ? { ...results, overflow: 1n } : results;
}
