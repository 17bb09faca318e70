import type { Random } from '@ip/common';
import { withSign, type FloatFormat } from '@ip/float';
import type { ElementaryFunction } from '../function.js';
import { randomBetween, randomNear, referencePrecision } from '../operands.js';
import { root, sqrt } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { floatCubeRoot, floatInverseSquareRoot } from './model.js';
import { cubeRootCircuit, inverseSquareRootCircuit } from './rtl.js';

/** Of any size, or near a power of two, or near the power of a short number. */
function hardOperand(degree: number, format: FloatFormat, random: Random): bigint {
  if (random.chance(0.3)) return randomBetween(format, random, -Infinity, Infinity);
  if (random.chance(0.5)) return randomBetween(format, random, -3, 3);
  const width = random.pick([0, Math.ceil(format.mantissaWidth / degree)]);
  const power = (random.bits(width) + 1n) ** BigInt(degree);
  const size = new Real(power, random.int(-6, 3) - degree * width, referencePrecision);
  return withSign(format, random.chance(0.5), randomNear(format, random, size));
}

export const inverseSquareRoot: ElementaryFunction = {
  operandCount: 1,
  model: floatInverseSquareRoot,
  circuit: inverseSquareRootCircuit,
  exact: (x) => (x.isNegative || x.isZero ? undefined : sqrt(x).inverse()),
  hardOperands: (format, random) => [withSign(format, false, hardOperand(2, format, random))],
};

export const cubeRoot: ElementaryFunction = {
  operandCount: 1,
  model: floatCubeRoot,
  circuit: cubeRootCircuit,
  exact: (x) => root(x, 3),
  hardOperands: (format, random) => [hardOperand(3, format, random)],
};
