import { Bounded, biasOf, unpackNormalized } from '@ip/float';
import type { FloatResult, OperandOptions } from '@ip/float';
import { allOf, anyOf, bool, mux, type Builder, type UInt } from '@ip/hdl';
import { rootCircuit } from '../root/rtl.js';
import { roundApproximationCircuit } from '../rtl/round.js';
import { chosenBounded, fixedExponent, leadingBits, normalized } from '../rtl/sizes.js';
import { hypotenusePlan } from './plan.js';

/** The sum of the squares is under 12. */
const WHOLE_WIDTH = 4;

export function hypotenuseCircuit(
  m: Builder,
  options: OperandOptions,
  ...operands: UInt[]
): FloatResult {
  const { fractionWidth, root } = hypotenusePlan(options);
  const bias = biasOf(options.format);
  const sides = operands.map((bits, at) => unpackNormalized(m.scope(`side${at}`), options, bits));
  const longest = sides
    .map(({ isZero, exponent }) => chosenBounded(isZero, fixedExponent(exponent.min), exponent))
    .reduce((a, b) => chosenBounded(a.value.lt(b.value), b, a))
    .named(m, 'longest');

  const squares = sides.map(({ isZero, exponent, significand }, at) => {
    const scope = m.scope(`side${at}`);
    const gap = longest.minus(exponent);
    const distance = new Bounded(gap.value, 0, gap.max).named(scope, 'gap').value.bits;
    const padded = leadingBits(mux(isZero, 0, significand), fractionWidth + 1);
    const side = scope.name('aligned', padded.shiftRight(distance));
    const square = scope.name('square', side.mul(side));
    return square.shr(fractionWidth).extend(fractionWidth + WHOLE_WIDTH);
  });
  const sum = {
    exponent: fixedExponent(bias + WHOLE_WIDTH - 1),
    significand: m.name(
      'sum',
      squares.reduce((a, b) => a.addWrap(b)),
    ),
  };
  const size = rootCircuit(m, options, root, normalized(m, 'normalized', sum, WHOLE_WIDTH));

  const isInfinite = m.name('isInfinite', anyOf(sides.map((side) => side.isInfinite)));
  const zeros = sides.map((side) => side.isZero);
  return roundApproximationCircuit(m, options, {
    sign: bool.of(false),
    exponent: longest.offset(-bias).plus(size.exponent).named(m, 'result_exponent'),
    significand: size.significand,
    isExact: m.name('hasOneSide', anyOf(zeros.map((_, at) => allOf(zeros.toSpliced(at, 1))))),
    isNan: anyOf(sides.map((side) => side.isNan)).and(isInfinite.not()),
    isInfinite,
    isZero: allOf(zeros),
    invalid: anyOf(sides.map((side) => side.isSignaling)),
  });
}
