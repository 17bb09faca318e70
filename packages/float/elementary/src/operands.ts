// Operands for tests, sweeps and charts.
import { range, type Random } from '@ip/common';
import { biasOf, cornersOf, roundToFormat, widthOf, withSign, type FloatFormat } from '@ip/float';
import type { ElementaryFunction } from './function.js';
import { Real } from './precise/real.js';

/** Enough for any format, with room to judge its last bit. */
export const referencePrecision = 128;

export function patternOf(format: FloatFormat, value: Real): bigint {
  const arithmetic = { format, subnormals: 'ieee', rounding: 'nearestEven' } as const;
  return roundToFormat(arithmetic, value.toDyadic()).bits;
}

/** A pattern of either sign, whose exponent is from `least` to `most` if the format reaches there. */
export function randomBetween(
  format: FloatFormat,
  random: Random,
  least: number,
  most: number,
): bigint {
  const [bias, { mantissaWidth }] = [biasOf(format), format];
  const within = (exponent: number): number =>
    Math.max(1 - bias - mantissaWidth, Math.min(exponent, bias));
  const significand = (1n << BigInt(mantissaWidth)) | random.bits(mantissaWidth);
  const exponent = random.int(within(least), within(most)) - mantissaWidth;
  const size = patternOf(format, new Real(significand, exponent, referencePrecision));
  return withSign(format, random.chance(0.5), size);
}

/** The pattern nearest a value, or one a few steps from it, or many. */
export function randomNear(format: FloatFormat, random: Random, value: Real | number): bigint {
  const reach = random.int(0, random.pick([2, format.mantissaWidth]));
  const steps = random.bits(reach) * (random.chance(0.5) ? 1n : -1n);
  const nearest = patternOf(format, Real.of(value, referencePrecision));
  return BigInt.asUintN(widthOf(format), nearest + steps);
}

/** Every choice of corners, of both signs, for the operands. */
export function cornerOperands(format: FloatFormat, operandCount: number): bigint[][] {
  const corners = cornersOf(format).flatMap((bits) => [bits, withSign(format, true, bits)]);
  return range(operandCount).reduce<bigint[][]>(
    (lists) => lists.flatMap((list) => corners.map((corner) => [...list, corner])),
    [[]],
  );
}

/** Mostly the function's hard operands, and now and then any patterns at all. */
export function randomOperands(
  subject: ElementaryFunction,
  format: FloatFormat,
  random: Random,
): bigint[] {
  if (random.chance(0.85)) return subject.hardOperands(format, random);
  return range(subject.operandCount).map(() => random.bits(widthOf(format)));
}
