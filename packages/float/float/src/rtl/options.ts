import type { Bool, UInt } from '@ip/hdl';
import type { FloatFormat, RoundingMode, Subnormals } from '../format.js';

/**
 * A fixed mode, or three bits that choose one at run time by its place in `roundingModes`, with
 * 5 to 7 as 0. `faithful` cuts toward zero, but overflows to infinity.
 */
export type CircuitRounding = RoundingMode | 'faithful' | UInt;

/** How a circuit reads its operands. */
export interface OperandOptions {
  readonly format: FloatFormat;
  readonly subnormals: Subnormals;
}

export interface CircuitOptions extends OperandOptions {
  readonly rounding: CircuitRounding;
}

/** A result, its IEEE 754 exceptions and its class. What is not used leaves no logic. */
export interface FloatResult {
  readonly bits: UInt;
  readonly invalid: Bool;
  readonly divideByZero: Bool;
  readonly overflow: Bool;
  readonly underflow: Bool;
  readonly inexact: Bool;
  readonly isZero: Bool;
  readonly isInfinite: Bool;
  readonly isNan: Bool;
}
