import { Flag, classOf, infinityOf, quietNanOf, roundToFormat, withSign } from '@ip/float';
import type { Dyadic, FloatFormat, OperandOptions, Rounded, Unpacked } from '@ip/float';

/**
 * Rounds an approximation to nearest. If its relative error is under 2^-(mantissaWidth + 2), the
 * result is faithful. Its own low bits say nothing of the true value's, so the result counts as
 * inexact unless the caller knows that the true value is a number of the format.
 */
export function roundApproximation(
  { format, subnormals }: OperandOptions,
  { negative, significand, exponent }: Dyadic,
  isExact = false,
): Rounded {
  if (significand === 0n) return zeroResult(format, negative);
  const padding = format.mantissaWidth + 3;
  const { bits, flags } = roundToFormat(
    { format, subnormals, rounding: 'nearestAway' },
    { negative, significand: (significand << BigInt(padding)) | 1n, exponent: exponent - padding },
  );
  if (!isExact) return { bits, flags };
  const kind = classOf(format, bits);
  return { bits, flags: kind === 'zero' || kind === 'infinite' ? flags : 0 };
}

export function zeroResult(format: FloatFormat, negative: boolean): Rounded {
  return { bits: withSign(format, negative, 0n), flags: 0 };
}

/** An exact infinity. That of a finite operand is a pole, and raises divide by zero. */
export function infinityResult(format: FloatFormat, negative: boolean, isPole = false): Rounded {
  return {
    bits: withSign(format, negative, infinityOf(format)),
    flags: isPole ? Flag.divideByZero : 0,
  };
}

/** It is invalid, unless it only passes on quiet NaNs among the operands. */
export function nanResult(format: FloatFormat, ...operands: Unpacked[]): Rounded {
  const nans = operands.filter(({ kind }) => kind === 'nan');
  const isQuiet = nans.length > 0 && nans.every(({ signaling }) => !signaling);
  return { bits: quietNanOf(format), flags: isQuiet ? 0 : Flag.invalid };
}
