import { range, type Random } from '@ip/common';
import { biasOf, type FloatFormat } from '@ip/float';
import type { ElementaryFunction } from '../function.js';
import { patternOf, randomBetween, referencePrecision } from '../operands.js';
import { sqrt } from '../precise/functions.js';
import { Real } from '../precise/real.js';
import { floatHypotenuse } from './model.js';
import { hypotenuseCircuit } from './rtl.js';

/** Three sides whose hypotenuse is whole too. */
function wholeSides({ mantissaWidth }: FloatFormat, random: Random): bigint[] {
  const part = (): bigint => random.bits(Math.floor(mantissaWidth / 2));
  const [p, q, r] = [part(), part(), part()];
  return [p * p + q * q - r * r, 2n * p * r, 2n * q * r];
}

/** Sides of like sizes, often where their squares would leave the format's range. */
function hardSides(format: FloatFormat, random: Random): bigint[] {
  const [bias, { mantissaWidth }] = [biasOf(format), format];
  const octave = random.pick([bias, 1 - bias, 0, random.int(-bias - mantissaWidth, bias)]);
  if (random.chance(0.2)) {
    return wholeSides(format, random).map((side) =>
      patternOf(format, new Real(side, octave - mantissaWidth, referencePrecision)),
    );
  }
  const spread = random.pick([0, 2, mantissaWidth + 8]);
  return range(3).map(() =>
    random.chance(0.1) ? 0n : randomBetween(format, random, octave - spread, octave),
  );
}

export const hypotenuse: ElementaryFunction = {
  operandCount: 3,
  model: floatHypotenuse,
  circuit: hypotenuseCircuit,
  exact(...sides) {
    const sum = sides.map((side) => side.mul(side)).reduce((a, b) => a.add(b));
    return sqrt(sum);
  },
  hardOperands: hardSides,
};
