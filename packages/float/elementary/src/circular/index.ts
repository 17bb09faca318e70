import type { Random } from '@ip/common';
import { withSign, type FloatFormat } from '@ip/float';
import type { ElementaryFunction } from '../function.js';
import { patternOf, randomBetween, randomNear, referencePrecision } from '../operands.js';
import { cos, pi, sin } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { closestApproaches } from './approaches.js';
import { floatCircular } from './model.js';
import { circularPlanner, type CircularKind } from './plan.js';
import { circularCircuit } from './rtl.js';

/** sin(π (x + extra)), with its zeros exact. */
function sinPi(x: Real, extra: number): Real {
  // So large a number of any format is even.
  const halfTurns = (x.top > 64 ? x.mul(0) : x).add(extra);
  const whole = halfTurns.round();
  const size = sin(halfTurns.sub(whole).mul(pi(x.precision)));
  return whole % 2n === 0n ? size : size.neg();
}

function exactValue({ name, scaleByPi }: CircularKind, x: Real): Real | undefined {
  const sine = (): Real => (scaleByPi ? sinPi(x, 0) : sin(x));
  if (name === 'sin') return sine();
  const cosine = scaleByPi ? sinPi(x, 0.5) : cos(x);
  if (name === 'cos') return cosine;
  return cosine.isZero ? undefined : sine().div(cosine);
}

/** Small, within a few turns, huge, or near where a sector ends. */
function hardOperand({ scaleByPi }: CircularKind, format: FloatFormat, random: Random): bigint {
  const { mantissaWidth } = format;
  if (random.chance(0.2)) return randomBetween(format, random, -mantissaWidth - 8, -2);
  if (random.chance(0.4)) return randomBetween(format, random, -2, 3);
  if (random.chance(0.4)) {
    return randomBetween(format, random, 3, scaleByPi ? mantissaWidth + 2 : Infinity);
  }
  const halfTurn = scaleByPi ? Real.of(1, referencePrecision) : pi(referencePrecision);
  const eighths = random.bits(random.pick([3, mantissaWidth])) + 1n;
  const size =
    scaleByPi || random.chance(0.5)
      ? randomNear(format, random, halfTurn.mul(eighths).scaled(-2))
      : patternOf(format, random.pick(closestApproaches(format)).operand);
  return withSign(format, random.chance(0.5), size);
}

export function circularFunction(kind: CircularKind): ElementaryFunction {
  const planFor = circularPlanner(kind);
  return {
    operandCount: 1,
    model: (options, x) => floatCircular(kind, planFor(options), options, x),
    circuit: (m, options, x) => circularCircuit(kind, planFor(options), m, options, x),
    exact: (x) => exactValue(kind, x),
    hardOperands: (format, random) => [hardOperand(kind, format, random)],
  };
}
