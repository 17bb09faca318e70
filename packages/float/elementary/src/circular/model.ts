import { unpackFloat, type OperandOptions, type Rounded } from '@ip/float';
import { evaluatePolynomial } from '../model/evaluate.js';
import { infinityResult, nanResult, roundApproximation, zeroResult } from '../model/results.js';
import { fixedOf, octaveOf, productOf, withWidth, type Size } from '../model/sizes.js';
import { rootOf } from '../root/model.js';
import type { CircularKind, CircularPlan, ReductionPlan } from './plan.js';

/** The sectors in an operand, with `plan.fractionWidth` bits after the point. */
function sectorsIn({ format }: OperandOptions, plan: ReductionPlan, x: Size): bigint {
  const width = format.mantissaWidth + 1;
  const octave = Math.max(plan.leastOctave, Math.min(octaveOf(x), plan.mostOctave));
  const window = plan.digits >> BigInt(plan.mostOctave - octave);
  const count = (withWidth(x, width).significand * window) >> BigInt(width);
  return BigInt.asUintN(plan.wholeWidth + plan.fractionWidth, count);
}

function timesRatio({ ratio, factorWidth }: CircularPlan, u: Size): Size {
  const value = evaluatePolynomial(ratio, fixedOf(u, ratio.inputWidth));
  return productOf(withWidth(u, factorWidth), {
    significand: value,
    exponent: -ratio.fractionWidth,
  });
}

export function floatCircular(
  { name, scaleByPi }: CircularKind,
  plan: CircularPlan,
  options: OperandOptions,
  bits: bigint,
): Rounded {
  const { format, subnormals } = options;
  const x = unpackFloat(format, bits, subnormals);
  if (x.kind === 'nan' || x.kind === 'infinite') return nanResult(format, x);
  const isOdd = name !== 'cos';
  if (x.kind === 'zero' && isOdd) return zeroResult(format, x.negative);

  const { fractionWidth } = plan;
  const count = sectorsIn(options, plan, x);
  const sector = Number(count >> BigInt(fractionWidth)) + (isOdd ? 0 : 1);
  const isMirrored = sector % 2 === 1;
  const isSteep = name === 'tan' && [1, 2].includes(sector % 4);
  const isReflected = isOdd && x.negative;
  const isExact = x.kind === 'zero' || (scaleByPi && BigInt.asUintN(fractionWidth, count) === 0n);
  if (isExact && !isMirrored) {
    const negative = isReflected !== (name === 'tan' && sector >= 4);
    return isSteep ? infinityResult(format, negative, true) : zeroResult(format, negative);
  }

  const fraction = BigInt.asUintN(fractionWidth, isMirrored ? ~count : count);
  const product = timesRatio(plan, { significand: fraction, exponent: -fractionWidth });
  const { significand, exponent } = isSteep ? rootOf(plan.reciprocal!, product) : product;
  const lift = isOdd ? Math.max(plan.leastOctave - octaveOf(x), 0) : 0;
  const negative = isReflected !== sector % 4 >= 2;
  return roundApproximation(options, { negative, significand, exponent: exponent - lift }, isExact);
}
