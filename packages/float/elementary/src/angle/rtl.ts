import { biasOf, classify, oneOf, unpackNormalized } from '@ip/float';
import type { FloatResult, Operand, OperandOptions } from '@ip/float';
import { bool, concat, mux, type Builder, type UInt } from '@ip/hdl';
import { rootCircuit } from '../root/rtl.js';
import { chosenMagnitude, fixedExponent, normalized } from '../rtl/sizes.js';
import type { AnglePlan } from './plan.js';
import { angleCircuit } from './sum.js';

function withoutSign(bits: UInt): UInt {
  return bits.truncate(bits.width - 1);
}

export function arctangentCircuit(
  plan: AnglePlan,
  m: Builder,
  options: OperandOptions,
  bits: UInt,
): FloatResult {
  const { format } = options;
  const x = unpackNormalized(m, options, bits);
  const size = withoutSign(bits);
  const isSteep = m.name('isSteep', size.shr(format.mantissaWidth).ge(biasOf(format)));
  const inverse = rootCircuit(m.scope('reciprocal'), options, plan.root, x);
  return angleCircuit(m, plan, options, {
    sign: x.sign,
    rightAngles: isSteep.bits,
    subtracts: isSteep,
    s: chosenMagnitude(m, isSteep, inverse, x),
    hasNoArc: m.name('hasNoArc', x.isZero.or(x.isInfinite)),
    isDiagonal: size.eq(oneOf(format)),
    isNan: x.isNan,
    invalid: x.isSignaling,
  });
}

export function arctangent2Circuit(
  plan: AnglePlan,
  m: Builder,
  options: OperandOptions,
  yBits: UInt,
  xBits: UInt,
): FloatResult {
  const { format } = options;
  const [y, x] = [classify(m.scope('y'), options, yBits), classify(m.scope('x'), options, xBits)];
  const [height, width] = [withoutSign(yBits), withoutSign(xBits)];
  const { isSteep, areInfinite } = m.named({
    isSteep: height.gt(width).and(y.isZero.not()),
    areInfinite: y.isInfinite.and(x.isInfinite),
  });
  const sideOf = (name: string, bits: UInt): Operand =>
    unpackNormalized(m.scope(name), options, m.name(name, mux(areInfinite, oneOf(format), bits)));
  const shorter = sideOf('shorter', mux(isSteep, xBits, yBits));
  const longer = sideOf('longer', mux(isSteep, yBits, xBits));

  const inverse = rootCircuit(m.scope('reciprocal'), options, plan.root, longer);
  const slope = {
    exponent: shorter.exponent.offset(1 - biasOf(format)).plus(inverse.exponent),
    significand: m.name('slope', shorter.significand.mul(inverse.significand)),
  };
  return angleCircuit(m, plan, options, {
    sign: y.sign,
    rightAngles: concat(x.sign.and(isSteep.not()), isSteep),
    subtracts: m.name('subtracts', isSteep.xor(x.sign)),
    s: normalized(m, 'normalized_slope', slope, 2),
    hasNoArc: m.name('hasNoArc', shorter.isZero.or(longer.isInfinite)),
    isDiagonal: height.eq(width),
    isNan: y.isNan.or(x.isNan),
    invalid: y.isSignaling.or(x.isSignaling),
  });
}

export function arcsineOrArccosineCircuit(
  name: 'asin' | 'acos',
  plan: AnglePlan,
  m: Builder,
  options: OperandOptions,
  bits: UInt,
): FloatResult {
  const { format } = options;
  const bias = biasOf(format);
  const x = unpackNormalized(m, options, bits);
  const size = withoutSign(bits);
  const { isFar, isOne, isOutside } = m.named({
    isFar: size.shr(format.mantissaWidth).ge(bias - 1),
    isOne: size.eq(oneOf(format)),
    isOutside: size.gt(oneOf(format)),
  });

  // From a half up, 2 - 2 |x| is the negative of the significand, and exact.
  const significand = concat(bool.of(true), bits.truncate(format.mantissaWidth));
  const rest = {
    exponent: fixedExponent(bias),
    significand: m.name('rest', significand.neg().bits.truncate(significand)),
  };
  const far = rootCircuit(m.scope('chord'), options, plan.root, normalized(m, 'square', rest));
  const near = { exponent: x.exponent.offset(1), significand: x.significand };
  const place =
    name === 'asin'
      ? { sign: x.sign, rightAngles: isFar.bits, subtracts: isFar }
      : {
          sign: bool.of(false),
          rightAngles: concat(isFar.and(x.sign), isFar.not()),
          subtracts: m.name('subtracts', isFar.xor(x.sign).not()),
        };
  return angleCircuit(m, plan, options, {
    ...place,
    s: chosenMagnitude(m, isFar, far, near),
    hasNoArc: m.name('hasNoArc', x.isZero.or(isOne)),
    isHalved: isFar.not(),
    isNan: isOutside,
    invalid: mux(x.isNan, x.isSignaling, isOutside),
  });
}
