import type { Random } from '@ip/common';
import { biasOf, widthOf, withSign, type FloatFormat } from '@ip/float';
import type { ElementaryFunction } from '../function.js';
import { randomBetween, randomNear } from '../operands.js';
import { atan, pi, sqrt } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { floatArcsineOrArccosine, floatArctangent, floatArctangent2 } from './model.js';
import { chordPlanners, tangentPlanners } from './plan.js';
import { arcsineOrArccosineCircuit, arctangent2Circuit, arctangentCircuit } from './rtl.js';

/** `scaled` gives the angle over π. */
type Unit = 'radians' | 'scaled';

/** The angle of a point. Where it depends on the sign of a zero, there is none. */
function exactAngle(unit: Unit, y: Real, x: Real): Real | undefined {
  if (y.isZero && (x.isZero || x.isNegative)) return undefined;
  const halfTurn = pi(y.precision);
  const acute = x.isZero ? halfTurn.scaled(-1) : atan(y.div(x).abs());
  const size = x.isNegative ? halfTurn.sub(acute) : acute;
  const angle = y.isNegative ? size.neg() : size;
  return unit === 'scaled' ? angle.div(halfTurn) : angle;
}

/** The other side of a right triangle whose hypotenuse is 1. */
function otherSide(x: Real): Real | undefined {
  const square = x.add(1).mul(x.neg().add(1));
  return square.isNegative ? undefined : sqrt(square);
}

function eitherSign(format: FloatFormat, random: Random, bits: bigint): bigint {
  return withSign(format, random.chance(0.5), bits);
}

function hardSlope(format: FloatFormat, random: Random): bigint {
  const reach = random.pick([1, 3, format.mantissaWidth + 8]);
  if (random.chance(0.8)) return randomBetween(format, random, -reach, reach);
  return eitherSign(format, random, randomNear(format, random, 1));
}

/** Near a diagonal, or with sides of like sizes anywhere in the range. */
function hardPoint(format: FloatFormat, random: Random): bigint[] {
  const [bias, { mantissaWidth }] = [biasOf(format), format];
  const octave = random.pick([0, bias, -bias, random.int(-bias, bias)]);
  const reach = random.pick([1, 3, mantissaWidth + 8, bias + mantissaWidth]);
  const side = (): bigint => randomBetween(format, random, octave - reach, octave + reach);
  const y = side();
  if (random.chance(0.8)) return [y, side()];
  const neighbour = BigInt.asUintN(widthOf(format), y + BigInt(random.int(-2, 2)));
  return [y, eitherSign(format, random, neighbour)];
}

/** Small, or near a half, where the method changes, or near 1. */
function hardSine(format: FloatFormat, random: Random): bigint {
  const least = random.pick([-1, -3, -format.mantissaWidth - 8]);
  if (random.chance(0.6)) return randomBetween(format, random, least, -1);
  return eitherSign(format, random, randomNear(format, random, random.pick([0.5, 1])));
}

export function arctangent(unit: Unit): ElementaryFunction {
  const planFor = tangentPlanners[unit];
  return {
    operandCount: 1,
    model: (options, x) => floatArctangent(planFor(options), options, x),
    circuit: (m, options, x) => arctangentCircuit(planFor(options), m, options, x),
    exact: (x) => exactAngle(unit, x, Real.of(1, x.precision)),
    hardOperands: (format, random) => [hardSlope(format, random)],
  };
}

export function arctangent2(unit: Unit): ElementaryFunction {
  const planFor = tangentPlanners[unit];
  return {
    operandCount: 2,
    model: (options, y, x) => floatArctangent2(planFor(options), options, y, x),
    circuit: (m, options, y, x) => arctangent2Circuit(planFor(options), m, options, y, x),
    exact: (y, x) => exactAngle(unit, y, x),
    hardOperands: hardPoint,
  };
}

export function arcsineOrArccosine(name: 'asin' | 'acos', unit: Unit): ElementaryFunction {
  const planFor = chordPlanners[unit];
  return {
    operandCount: 1,
    model: (options, x) => floatArcsineOrArccosine(name, planFor(options), options, x),
    circuit: (m, options, x) => arcsineOrArccosineCircuit(name, planFor(options), m, options, x),
    exact(x) {
      const side = otherSide(x);
      if (side === undefined) return undefined;
      return name === 'asin' ? exactAngle(unit, x, side) : exactAngle(unit, side, x);
    },
    hardOperands: (format, random) => [hardSine(format, random)],
  };
}
