// What the circuits of the cores share.
import { concat, type Bool, type Signal, type UInt } from '@ip/hdl';
import type { CircuitOptions, FloatResult } from '../rtl/index.js';
import type { ArithmeticConfig } from './params.js';

/** The options of the shared circuits. `rm` counts if the rounding is dynamic. */
export function circuitOptionsOf(
  { format, subnormals, rounding }: Pick<ArithmeticConfig, 'format' | 'subnormals' | 'rounding'>,
  rm: UInt | undefined,
): CircuitOptions {
  return { format, subnormals, rounding: rounding === 'dynamic' ? rm! : rounding };
}

/** Every output, as IEEE 754 has it. */
export function ieeeSignals(result: FloatResult): Readonly<Record<string, Signal>> {
  const { bits, invalid, divideByZero, overflow, underflow, inexact } = result;
  return {
    result: bits,
    overflow,
    underflow,
    division_by_zero: divideByZero,
    zero: result.isZero,
    nan: result.isNan,
    flags: concat(invalid, divideByZero, overflow, underflow, inexact),
  };
}

/** The guide's `overflow`, which any infinite result raises. */
export function guideOverflowSignal({ overflow, isInfinite }: FloatResult): Bool {
  return overflow.or(isInfinite);
}
