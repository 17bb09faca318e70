import { oneOf, unpackFloat, withSign } from '@ip/float';
import type { OperandOptions, Rounded, Unpacked } from '@ip/float';
import { evaluatePolynomial } from '../model/evaluate.js';
import { nanResult, roundApproximation } from '../model/results.js';
import { fixedOf, octaveOf, productOf, withWidth, type Size } from '../model/sizes.js';
import { rootOf } from '../root/model.js';
import type { AnglePlan } from './plan.js';

/** An angle as `rightAngles`, plus or minus the arc of s. */
interface Reduced {
  readonly negative: boolean;
  readonly rightAngles: number;
  readonly subtracts: boolean;
  readonly s: Size;
  readonly isHalved?: boolean;
  /** The angle is an odd multiple of π/4. */
  readonly isDiagonal?: boolean;
}

const zero: Size = { significand: 0n, exponent: 0 };
const one: Size = { significand: 1n, exponent: 0 };

function angleOf(plan: AnglePlan, options: OperandOptions, reduced: Reduced): Rounded {
  const { ratio, sumFraction } = plan;
  const { negative, rightAngles, subtracts, s, isHalved = false, isDiagonal = false } = reduced;
  const width = ratio.inputWidth;
  const [cut, largest] = [fixedOf(s, width), (1n << BigInt(width)) - 1n];
  const fraction = cut > largest ? largest : cut;
  const value = evaluatePolynomial(ratio, fraction);

  const halvings = Number(isHalved);
  const [factor, octave] =
    rightAngles === 0
      ? [withWidth(s, width).significand, octaveOf(s) + 1 - halvings]
      : [fraction >> BigInt(halvings), 0];
  const arc = (factor * value) >> BigInt(width + ratio.fractionWidth - sumFraction);
  const significand = plan.offsets[rightAngles]! + (subtracts ? -arc : arc);
  const exponent = octave + plan.sumExponent - sumFraction;
  const isExact = plan.scaleByPi && (s.significand === 0n || isDiagonal);
  return roundApproximation(options, { negative, significand, exponent }, isExact);
}

/** The pattern without its sign, which orders sizes. */
function sizeBits({ format }: OperandOptions, x: Unpacked, bits: bigint): bigint {
  return x.kind === 'zero' ? 0n : withSign(format, false, bits);
}

export function floatArctangent(plan: AnglePlan, options: OperandOptions, bits: bigint): Rounded {
  const { format, subnormals } = options;
  const x = unpackFloat(format, bits, subnormals);
  if (x.kind === 'nan') return nanResult(format, x);

  const size = sizeBits(options, x, bits);
  const isSteep = size >= oneOf(format);
  return angleOf(plan, options, {
    negative: x.negative,
    rightAngles: Number(isSteep),
    subtracts: isSteep,
    s: x.significand === 0n ? zero : isSteep ? rootOf(plan.root, x) : x,
    isDiagonal: size === oneOf(format),
  });
}

function slopeOf(plan: AnglePlan, shorter: Unpacked, longer: Unpacked): Size {
  if (shorter.kind === 'infinite') return rootOf(plan.root, one);
  if (shorter.kind === 'zero' || longer.kind === 'infinite') return zero;
  return productOf(shorter, rootOf(plan.root, longer));
}

export function floatArctangent2(
  plan: AnglePlan,
  options: OperandOptions,
  yBits: bigint,
  xBits: bigint,
): Rounded {
  const { format, subnormals } = options;
  const [y, x] = [unpackFloat(format, yBits, subnormals), unpackFloat(format, xBits, subnormals)];
  if (y.kind === 'nan' || x.kind === 'nan') return nanResult(format, y, x);

  const [height, width] = [sizeBits(options, y, yBits), sizeBits(options, x, xBits)];
  const isSteep = height > width;
  return angleOf(plan, options, {
    negative: y.negative,
    rightAngles: isSteep ? 1 : x.negative ? 2 : 0,
    subtracts: isSteep !== x.negative,
    s: isSteep ? slopeOf(plan, x, y) : slopeOf(plan, y, x),
    isDiagonal: height === width,
  });
}

/** √(2 - 2x), for x from a half to 1. */
function farChord(plan: AnglePlan, x: Size): Size {
  const rest = fixedOf(one, -x.exponent) - x.significand;
  return rest === 0n ? zero : rootOf(plan.root, { significand: rest, exponent: x.exponent + 1 });
}

export function floatArcsineOrArccosine(
  name: 'asin' | 'acos',
  plan: AnglePlan,
  options: OperandOptions,
  bits: bigint,
): Rounded {
  const { format, subnormals } = options;
  const x = unpackFloat(format, bits, subnormals);
  if (sizeBits(options, x, bits) > oneOf(format)) return nanResult(format, x);

  const isFar = octaveOf(x) >= -1;
  const s = isFar ? farChord(plan, x) : { significand: x.significand, exponent: x.exponent + 1 };
  const place =
    name === 'asin'
      ? { negative: x.negative, rightAngles: Number(isFar), subtracts: isFar }
      : {
          negative: false,
          rightAngles: isFar ? 2 * Number(x.negative) : 1,
          subtracts: isFar === x.negative,
        };
  return angleOf(plan, options, { ...place, s, isHalved: !isFar });
}
