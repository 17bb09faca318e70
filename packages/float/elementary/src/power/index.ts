import type { Random } from '@ip/common';
import { unpackFloat, withSign, type FloatFormat } from '@ip/float';
import { boundedExp, hardOctave } from '../exponential/index.js';
import type { ElementaryFunction } from '../function.js';
import { hardLogarithmOperand } from '../logarithm/index.js';
import { patternOf, randomBetween, randomNear, referencePrecision } from '../operands.js';
import { ln2, log } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { floatPower } from './model.js';
import { powerCircuit } from './rtl.js';

function exact(a: Real, b: Real): Real | undefined {
  if (a.isZero || b.top > 2 * b.precision) return undefined;
  const size = boundedExp(b.mul(log(a.abs())));
  if (!a.isNegative) return size;
  if (!b.sub(b.floor()).isZero) return undefined;
  return b.floor() % 2n === 0n ? size : size?.neg();
}

/** A power of a small whole number, and a multiple of the inverse, so that the result is exact. */
function exactOperands(format: FloatFormat, random: Random): bigint[] {
  const halvings = random.pick([0, 0, 1, 2]);
  const root = BigInt(random.int(-12, 12));
  const a = new Real(root ** (1n << BigInt(halvings)), 4 * random.int(-1, 1), referencePrecision);
  const b = new Real(BigInt(random.int(-4, 12)), -halvings, referencePrecision);
  return [patternOf(format, a), patternOf(format, b)];
}

/** Results at the ends of the range need every bit of the logarithm. */
function hardOperands(format: FloatFormat, random: Random): bigint[] {
  if (random.chance(0.15)) return exactOperands(format, random);
  const a = withSign(format, false, hardLogarithmOperand(format, random));
  const size = Real.of(unpackFloat(format, a), referencePrecision);
  if (size.isZero || size.sub(1).isZero || random.chance(0.2)) {
    return [a, randomBetween(format, random, -format.mantissaWidth - 8, 4)];
  }
  const octave = hardOctave(format, random) + random.pick([0, random.fraction() - 0.5]);
  const b = ln2(referencePrecision).mul(octave).div(log(size));
  return [withSign(format, random.chance(0.15), a), randomNear(format, random, b)];
}

export const power: ElementaryFunction = {
  operandCount: 2,
  model: floatPower,
  circuit: powerCircuit,
  exact,
  hardOperands,
};
