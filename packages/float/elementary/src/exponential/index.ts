import type { Random } from '@ip/common';
import { biasOf, type FloatFormat } from '@ip/float';
import type { ElementaryFunction } from '../function.js';
import { randomBetween, randomNear, referencePrecision } from '../operands.js';
import { lnOf, perBase, type Base } from '../plan/bases.js';
import { exp, ln2 } from '../precise/functions.js';
import type { Real } from '../precise/real.js';
import { floatExponential } from './model.js';
import { exponentialCircuit } from './rtl.js';

/** e^x, unless it is far outside every format. */
export function boundedExp(x: Real): Real | undefined {
  return x.top > 32 ? undefined : exp(x);
}

/** The exponent of a result: at an end of the range, among the subnormals, near 0 or anywhere. */
export function hardOctave(format: FloatFormat, random: Random): number {
  const bias = biasOf(format);
  const subnormal = -bias - random.int(0, format.mantissaWidth + 1);
  return random.pick([bias + 1, 1 - bias, subnormal, random.int(-3, 3), random.int(-bias, bias)]);
}

function hardOperand(base: Base, format: FloatFormat, random: Random): bigint {
  const { exponentWidth, mantissaWidth } = format;
  if (random.chance(0.3)) return randomBetween(format, random, -mantissaWidth - 5, 0);
  if (random.chance(0.5)) return randomBetween(format, random, -1, exponentWidth - 1);
  if (random.chance(0.3)) return randomNear(format, random, random.int(-8, mantissaWidth));
  const octave = ln2(referencePrecision).div(lnOf(base, referencePrecision));
  return randomNear(format, random, octave.mul(hardOctave(format, random)));
}

export const exponentials = perBase((base): ElementaryFunction => ({
  operandCount: 1,
  model: (options, x) => floatExponential(base, options, x),
  circuit: (m, options, x) => exponentialCircuit(base, m, options, x),
  exact: (x) => boundedExp(x.mul(lnOf(base, x.precision))),
  hardOperands: (format, random) => [hardOperand(base, format, random)],
}));
