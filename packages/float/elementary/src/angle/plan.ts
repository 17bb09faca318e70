// Each inverse function is some right angles, plus or minus s g(s) for an s from 0 to 1.
// - For the arctangent, s is the shorter side over the longer, and s g(s) is atan s.
// - For arcsine and arccosine, s is a chord of the unit circle, and s g(s) is its arc, 2 asin(s / 2).
//   Under a half, the chord is 2 |x| and the arc is halved. From there the chord is √(2 - 2 |x|).
// With no right angle the result keeps the relative precision of s, as g is never small.
import type { OperandOptions } from '@ip/float';
import { faithfulError } from '../plan/faithful.js';
import { planPolynomial, type Polynomial } from '../plan/polynomial.js';
import { perFormat } from '../plan/remembered.js';
import { atan, pi, sqrt } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { planRoot, reciprocal, squareRoot, type RootPlan } from '../root/plan.js';

export interface AnglePlan {
  /** The result is the angle over π. */
  readonly scaleByPi: boolean;
  /** The reciprocal or the square root that gives s. */
  readonly root: RootPlan;
  /** g. Its input is s in fixed point, and the other factor of the product is as wide. */
  readonly ratio: Polynomial;
  /** None, one and two right angles, cut to `sumFraction` bits after the point. */
  readonly offsets: readonly bigint[];
  readonly sumFraction: number;
  /** The result is the sum times 2^this. A scaled sum counts in π/4, to be near radians in size. */
  readonly sumExponent: number;
}

export type AnglePlanner = (options: OperandOptions) => AnglePlan;

const shapes = {
  tangent: {
    root: reciprocal,
    arcOf: atan,
    /** In radians. */
    leastRatio: 0.78,
    /** The most by which s g(s) exceeds the result, as a factor. */
    cancellation: 1,
    /** The most by which a relative error in s grows in s g(s). */
    growth: 1,
  },
  chord: {
    root: squareRoot,
    arcOf: (s: Real) => atan(s.div(sqrt(s.mul(s).neg().add(4)))).scaled(1),
    leastRatio: 1,
    cancellation: 2,
    growth: 1.11,
  },
};

/**
 * What the cuts of s, the product and the offset do to the result, in units of the last bit of s.
 * The worst is the arcsine of a half, 0.52, where s loses 1.16 units and the others a half each.
 */
const CUTS_WEIGHT = 4.5;
const GUARD_BITS = 5;
/** Of the error that the cuts leave. */
const ROOT_SHARE = 0.5;

function planAngle(
  shape: keyof typeof shapes,
  scaleByPi: boolean,
  { format }: OperandOptions,
): AnglePlan {
  const { root, arcOf, leastRatio, cancellation, growth } = shapes[shape];
  const inputWidth = format.mantissaWidth + 2 + GUARD_BITS;
  const sumFraction = inputWidth + 1;
  const allowed = (faithfulError(format) - CUTS_WEIGHT * 2 ** -inputWidth) / cancellation;
  const rootPlan = planRoot(root, format.mantissaWidth, (allowed * ROOT_SHARE) / growth);

  const unitOf = (precision: number): Real =>
    scaleByPi ? pi(precision).scaled(-2) : Real.of(1, precision);
  const ratio = planPolynomial({
    f: (s) => (s.isZero ? s.add(1) : arcOf(s).div(s)).div(unitOf(s.precision)),
    inputWidth,
    error: ((allowed - growth * rootPlan.excess.error) * leastRatio) / unitOf(53).toNumber(),
  });
  const rightAngle = scaleByPi ? Real.of(2, 2) : pi(sumFraction + 64).scaled(-1);
  return {
    scaleByPi,
    root: rootPlan,
    ratio,
    offsets: [0, 1, 2].map((count) => rightAngle.mul(count).floor(sumFraction)),
    sumFraction,
    sumExponent: scaleByPi ? -2 : 0,
  };
}

function plannersOf(shape: keyof typeof shapes): Record<'radians' | 'scaled', AnglePlanner> {
  return {
    radians: perFormat((options) => planAngle(shape, false, options)),
    scaled: perFormat((options) => planAngle(shape, true, options)),
  };
}

export const tangentPlanners = plannersOf('tangent');
export const chordPlanners = plannersOf('chord');
