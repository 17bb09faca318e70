import type { Random } from '@ip/common';
import { biasOf, withSign, type FloatFormat } from '@ip/float';
import type { ElementaryFunction } from '../function.js';
import { randomBetween, randomNear, referencePrecision } from '../operands.js';
import { lnOf, perBase } from '../plan/bases.js';
import { log, log1p } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { floatLog1p, floatLogarithm } from './model.js';
import { log1pCircuit, logarithmCircuit } from './rtl.js';

/** Near 1, near where the octave changes, near a power of two or ten, or anywhere. */
export function hardLogarithmOperand(format: FloatFormat, random: Random): bigint {
  const [bias, { mantissaWidth }] = [biasOf(format), format];
  if (random.chance(0.5)) {
    const reach = random.pick([1, 1, 8, bias + mantissaWidth]);
    return withSign(format, false, randomBetween(format, random, -reach, reach - 1));
  }
  const powerOfTwo = new Real(1n, random.int(-bias - mantissaWidth, bias), 1);
  const powerOfTen = Real.of(10n ** BigInt(random.int(1, mantissaWidth)), referencePrecision);
  return randomNear(format, random, random.pick([1, 1, 1, 0.75, 1.5, powerOfTwo, powerOfTen]));
}

export const logarithms = perBase((base): ElementaryFunction => ({
  operandCount: 1,
  model: (options, x) => floatLogarithm(base, options, x),
  circuit: (m, options, x) => logarithmCircuit(base, m, options, x),
  exact: (x) => (x.isNegative || x.isZero ? undefined : log(x).div(lnOf(base, x.precision))),
  hardOperands: (format, random) => [hardLogarithmOperand(format, random)],
}));

function hardLog1pOperand(format: FloatFormat, random: Random): bigint {
  const reach = format.mantissaWidth + 8;
  if (random.chance(0.3)) return randomBetween(format, random, -reach, 0);
  if (random.chance(0.4)) return randomBetween(format, random, -3, -1);
  if (random.chance(0.3)) return withSign(format, false, randomBetween(format, random, 0, reach));
  return randomNear(format, random, random.pick([-1, -1, -0.5, -0.25, 0.25, 0.5, 1]));
}

export const logarithmOfOnePlus: ElementaryFunction = {
  operandCount: 1,
  model: floatLog1p,
  circuit: log1pCircuit,
  exact: (x) => (x.neg().lt(1) ? log1p(x) : undefined),
  hardOperands: (format, random) => [hardLog1pOperand(format, random)],
};
