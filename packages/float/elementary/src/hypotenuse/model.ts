import { Flag, unpackFloat, type OperandOptions, type Rounded } from '@ip/float';
import { infinityResult, nanResult, roundApproximation, zeroResult } from '../model/results.js';
import { fixedOf, octaveOf } from '../model/sizes.js';
import { rootOf } from '../root/model.js';
import { hypotenusePlan } from './plan.js';

export function floatHypotenuse(options: OperandOptions, ...operands: bigint[]): Rounded {
  const { format, subnormals } = options;
  const all = operands.map((bits) => unpackFloat(format, bits, subnormals));
  if (all.some(({ kind }) => kind === 'infinite')) {
    const flags = all.some(({ signaling }) => signaling) ? Flag.invalid : 0;
    return { ...infinityResult(format, false), flags };
  }
  if (all.some(({ kind }) => kind === 'nan')) return nanResult(format, ...all);
  const sides = all.filter(({ kind }) => kind !== 'zero');
  if (sides.length === 0) return zeroResult(format, false);

  const { fractionWidth, root } = hypotenusePlan(options);
  const octave = Math.max(...sides.map(octaveOf));
  const sum = sides
    .map((side) => fixedOf(side, fractionWidth - octave))
    .reduce((total, side) => total + ((side * side) >> BigInt(fractionWidth)), 0n);
  const size = rootOf(root, { significand: sum, exponent: 2 * octave - fractionWidth });
  return roundApproximation(options, { ...size, negative: false }, sides.length === 1);
}
