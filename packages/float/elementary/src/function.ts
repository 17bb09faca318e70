import type { Random } from '@ip/common';
import type { FloatFormat, FloatResult, OperandOptions, Rounded } from '@ip/float';
import type { Builder, UInt } from '@ip/hdl';
import type { Real } from './precise/real.js';

/** A faithful function of bit patterns, with the special cases and flags of IEEE 754. */
export interface ElementaryFunction {
  readonly operandCount: number;
  model(options: OperandOptions, ...operands: bigint[]): Rounded;
  /** Logic with no registers, which equals the model bit for bit. */
  circuit(m: Builder, options: OperandOptions, ...operands: UInt[]): FloatResult;
  /** The true value for finite operands; undefined if there is none, or it is far out of range. */
  exact(...operands: Real[]): Real | undefined;
  /** Operands where the function is hard to get right, which random patterns seldom are. */
  hardOperands(format: FloatFormat, random: Random): bigint[];
}
