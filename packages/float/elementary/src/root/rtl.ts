import { ceilDiv, clog2, range } from '@ip/common';
import { Bounded, biasOf, unpackNormalized } from '@ip/float';
import type { FloatResult, Magnitude, OperandOptions } from '@ip/float';
import { bool, concat, uint, type Bool, type Builder, type SInt, type UInt } from '@ip/hdl';
import { lookUp, polynomialCircuit, shifted } from '../rtl/evaluate.js';
import { roundApproximationCircuit } from '../rtl/round.js';
import { leadingBits } from '../rtl/sizes.js';
import { cubeRootPlan, inverseSquareRootPlan, type RootPlan } from './plan.js';

interface Division {
  readonly quotient: UInt;
  readonly remainder: UInt;
}

export interface RootSignals extends Magnitude {
  /** Of the operand's unbiased exponent, by the degree. */
  readonly remainder: UInt;
  /** The polynomial's own value. */
  readonly excess: SInt;
}

/** With the remainder so far, that many bits fill a six-input LUT. */
const DIGIT_WIDTH = 4;

/** Long division, with a table for each digit. */
function dividedByThree(m: Builder, value: UInt): Division {
  const digitWidth = Math.min(value.width, DIGIT_WIDTH);
  const head: Division =
    value.width > digitWidth
      ? dividedByThree(m, value.shr(digitWidth))
      : { quotient: uint(0).zero, remainder: uint(0).zero };
  const dividend = concat(head.remainder, value.truncate(digitWidth));
  const entries = range(2 ** dividend.width).map((n) => BigInt(4 * Math.floor(n / 3) + (n % 3)));
  const step = m.name(`third_${value.width}`, lookUp(dividend, uint(digitWidth + 2), entries));
  return { quotient: concat(head.quotient, step.shr(2)), remainder: step.truncate(2) };
}

function divided(m: Builder, value: UInt, degree: number): Division {
  if (degree === 3) return dividedByThree(m, value);
  return { quotient: value.shr(clog2(degree)), remainder: value.truncate(clog2(degree)) };
}

/** The root of a normalized size, before rounding. */
export function rootCircuit(
  m: Builder,
  { format }: OperandOptions,
  plan: RootPlan,
  x: Magnitude,
): RootSignals {
  const { degree, isInverse, fractionWidth } = plan;
  const bias = biasOf(format);
  // Adding this many times the degree leaves no exponent negative.
  const raise = ceilDiv(Math.max(bias - x.exponent.min, 0), degree);
  const raised = x.exponent.offset(raise * degree - bias).named(m, 'raised');
  const { quotient, remainder } = divided(m, raised.value.bits, degree);
  const whole = new Bounded(quotient, 0, Math.floor(raised.max / degree));

  const fraction = leadingBits(x.significand, fractionWidth + 1).truncate(fractionWidth);
  const excess = polynomialCircuit(m, 'excess', plan.excess, concat(remainder, fraction));

  // An excess just outside 0 to 1 moves the exponent, and the result stays near the power of two.
  const point = plan.excess.fractionWidth;
  const wholeOf = (end: bigint): number => Number(end >> BigInt(point));
  const carry = new Bounded(
    excess.resize(point + 2).shr(point),
    wholeOf(plan.excess.min),
    wholeOf(plan.excess.max),
  );
  const octave = isInverse ? whole.from(bias + raise - 1) : whole.offset(bias - raise);
  return {
    exponent: octave.plus(carry).named(m, 'root_exponent'),
    significand: concat(bool.of(true), excess.resize(point).bits),
    remainder,
    excess,
  };
}

export function inverseSquareRootCircuit(
  m: Builder,
  options: OperandOptions,
  bits: UInt,
): FloatResult {
  const x = unpackNormalized(m, options, bits);
  const { exponent, significand, remainder } = rootCircuit(
    m,
    options,
    inverseSquareRootPlan(options),
    x,
  );
  const fraction = x.significand.truncate(options.format.mantissaWidth);
  const isNegative = m.name('isNegative', x.sign.and(x.isZero.or(x.isNan).not()));
  return roundApproximationCircuit(m, options, {
    sign: x.sign,
    exponent,
    significand,
    isExact: m.name('isPowerOfFour', concat(remainder, fraction).any().not()),
    isNan: x.isNan.or(isNegative),
    isInfinite: x.isZero,
    isZero: x.isInfinite,
    invalid: x.isSignaling.or(isNegative),
    divideByZero: x.isZero,
  });
}

/** Cubes the nearest number that is short enough to be an exact root. */
function isCube(m: Builder, options: OperandOptions, x: Magnitude, root: RootSignals): Bool {
  const { exactFraction, excess } = cubeRootPlan(options);
  const halves = shifted(root.excess, exactFraction + 1 - excess.fractionWidth);
  const oneAndHalf = (2n << BigInt(exactFraction)) + 1n;
  const sum = halves.resize(exactFraction + 3).bits.addWrap(oneAndHalf);
  const candidate = m.name('candidate', sum.shr(1));
  const cube = m.name('cube', m.name('square', candidate.mul(candidate)).mul(candidate));
  const operand = x.significand.extend(x.significand.width + 2).shiftLeft(root.remainder);
  return m.name('isCube', cube.shl(options.format.mantissaWidth - 3 * exactFraction).eq(operand));
}

export function cubeRootCircuit(m: Builder, options: OperandOptions, bits: UInt): FloatResult {
  const x = unpackNormalized(m, options, bits);
  const root = rootCircuit(m, options, cubeRootPlan(options), x);
  return roundApproximationCircuit(m, options, {
    sign: x.sign,
    exponent: root.exponent,
    significand: root.significand,
    isExact: isCube(m, options, x, root),
    isNan: x.isNan,
    isInfinite: x.isInfinite,
    isZero: x.isZero,
    invalid: x.isSignaling,
  });
}
