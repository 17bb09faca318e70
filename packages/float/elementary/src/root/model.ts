import { unpackFloat, type OperandOptions, type Rounded } from '@ip/float';
import { evaluatePolynomial } from '../model/evaluate.js';
import { infinityResult, nanResult, roundApproximation, zeroResult } from '../model/results.js';
import { fixedOf, octaveOf, withWidth, type Size } from '../model/sizes.js';
import { cubeRootPlan, inverseSquareRootPlan, type RootPlan } from './plan.js';

export function rootOf({ degree, isInverse, fractionWidth, excess }: RootPlan, x: Size): Size {
  const octave = octaveOf(x);
  const quotient = Math.floor(octave / degree);
  const remainder = BigInt(octave - degree * quotient);
  const fraction = BigInt.asUintN(fractionWidth, withWidth(x, fractionWidth + 1).significand);
  const value = evaluatePolynomial(excess, (remainder << BigInt(fractionWidth)) | fraction);

  // An excess just outside 0 to 1 moves the exponent, and the result stays near the power of two.
  const point = BigInt(excess.fractionWidth);
  return {
    significand: (1n << point) | BigInt.asUintN(excess.fractionWidth, value),
    exponent: (isInverse ? -quotient - 1 : quotient) + Number((value >> point) - point),
  };
}

export function floatInverseSquareRoot(options: OperandOptions, bits: bigint): Rounded {
  const { format, subnormals } = options;
  const x = unpackFloat(format, bits, subnormals);
  if (x.kind === 'zero') return infinityResult(format, x.negative, true);
  if (x.kind === 'nan' || x.negative) return nanResult(format, x);
  if (x.kind === 'infinite') return zeroResult(format, false);

  const isPowerOfFour = (x.significand & (x.significand - 1n)) === 0n && octaveOf(x) % 2 === 0;
  const size = rootOf(inverseSquareRootPlan(options), x);
  return roundApproximation(options, { ...size, negative: false }, isPowerOfFour);
}

export function floatCubeRoot(options: OperandOptions, bits: bigint): Rounded {
  const { format, subnormals } = options;
  const x = unpackFloat(format, bits, subnormals);
  if (x.kind === 'nan') return nanResult(format, x);
  if (x.kind === 'zero') return zeroResult(format, x.negative);
  if (x.kind === 'infinite') return infinityResult(format, x.negative);

  const plan = cubeRootPlan(options);
  const size = rootOf(plan, x);
  const point = plan.exactFraction - Math.floor(octaveOf(x) / 3);
  const candidate = (fixedOf(size, point + 1) + 1n) >> 1n;
  const cube = { significand: candidate ** 3n, exponent: -3 * point };
  const common = Math.max(-x.exponent, -cube.exponent);
  const isExact = fixedOf(cube, common) === fixedOf(x, common);
  return roundApproximation(options, { ...size, negative: x.negative }, isExact);
}
