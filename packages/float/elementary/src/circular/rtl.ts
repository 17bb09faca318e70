import { biasOf, unpackNormalized } from '@ip/float';
import type { FloatResult, Magnitude, OperandOptions } from '@ip/float';
import { bool, mux, type Builder, type UInt } from '@ip/hdl';
import { rootCircuit } from '../root/rtl.js';
import { polynomialCircuit } from '../rtl/evaluate.js';
import { roundApproximationCircuit } from '../rtl/round.js';
import { chosenMagnitude, clamped, fixedExponent, leadingBits, normalized } from '../rtl/sizes.js';
import type { CircularKind, CircularPlan } from './plan.js';
import { sectorsCircuit } from './reduce.js';

/** u g(u), for a fraction u. */
function timesRatio(
  m: Builder,
  { format }: OperandOptions,
  plan: CircularPlan,
  u: UInt,
): Magnitude {
  const { ratio, factorWidth, searchWidth } = plan;
  const fraction = { exponent: fixedExponent(biasOf(format) - 1), significand: u };
  const factor = normalized(m, 'factor', fraction, searchWidth);
  const value = polynomialCircuit(m, 'ratio', ratio, leadingBits(u, ratio.inputWidth));
  const size = value.bits.truncate(ratio.width - 1);

  const wholeWidth = size.width - ratio.fractionWidth;
  const product = {
    exponent: factor.exponent.offset(wholeWidth),
    significand: m.name('product', leadingBits(factor.significand, factorWidth).mul(size)),
  };
  // g is over a half.
  return normalized(m, 'normalized_product', product, wholeWidth + 2);
}

export function circularCircuit(
  kind: CircularKind,
  plan: CircularPlan,
  m: Builder,
  options: OperandOptions,
  bits: UInt,
): FloatResult {
  const { name, scaleByPi } = kind;
  const isOdd = name !== 'cos';
  const x = unpackNormalized(m, options, bits);
  const count = sectorsCircuit(m, kind, plan, options, {
    exponent: x.exponent,
    significand: isOdd ? x.significand : mux(x.isZero, 0, x.significand),
  });
  const fraction = count.truncate(plan.fractionWidth);
  const whole = count.shr(plan.fractionWidth);
  const sector = m.name('sector', isOdd ? whole : whole.addWrap(1));
  const { isMirrored, isSteep, isWhole } = m.named({
    isMirrored: sector.bit(0),
    isSteep: sector
      .bit(0)
      .xor(sector.bit(1))
      .and(name === 'tan'),
    isWhole: fraction.any().not().and(scaleByPi),
  });

  const u = m.name('mirrored', mux(isMirrored, fraction.not(), fraction));
  let size = timesRatio(m, options, plan, u);
  if (plan.reciprocal !== undefined) {
    const inverse = rootCircuit(m.scope('reciprocal'), options, plan.reciprocal, size);
    size = chosenMagnitude(m, isSteep, inverse, size);
  }
  const lift = clamped(x.exponent.from(biasOf(options.format) + plan.leastOctave), 0);

  const isOrdinary = x.isZero.or(x.isNan).or(x.isInfinite).not();
  const isOnAxis = m.name('isOnAxis', isOrdinary.and(isWhole).and(isMirrored.not()));
  const axisSign = name === 'tan' ? sector.msb : bool.of(false);
  const turnSign = mux(isOnAxis, axisSign, sector.bit(1).and(isOrdinary));
  const isPole = isOnAxis.and(isSteep);
  return roundApproximationCircuit(m, options, {
    sign: m.name('sign', turnSign.xor(x.sign.and(isOdd))),
    exponent: isOdd ? size.exponent.minus(lift).named(m, 'result_exponent') : size.exponent,
    significand: size.significand,
    isExact: x.isZero.or(isWhole),
    isNan: x.isNan.or(x.isInfinite),
    isInfinite: isPole,
    isZero: x.isZero.and(isOdd).or(isOnAxis),
    invalid: x.isSignaling.or(x.isInfinite),
    divideByZero: isPole,
  });
}
