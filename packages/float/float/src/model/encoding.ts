import { biasOf, widthOf, type FloatFormat, type Subnormals } from '../format.js';

export type FloatClass = 'zero' | 'subnormal' | 'normal' | 'infinite' | 'nan';

/** The three fields of a bit pattern. */
export interface FloatFields {
  readonly negative: boolean;
  readonly biasedExponent: number;
  readonly fraction: bigint;
}

/** ±significand × 2^exponent. The exponent stays a number: 2^exponent may not fit in memory. */
export interface Dyadic {
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

/** An operand as arithmetic sees it. The significand of an infinity or a NaN is 0. */
export interface Unpacked extends Dyadic {
  readonly kind: FloatClass;
  readonly signaling: boolean;
}

export function bitLength(magnitude: bigint): number {
  if (magnitude === 0n) return 0;
  const hex = magnitude.toString(16);
  return 4 * (hex.length - 1) + 32 - Math.clz32(parseInt(hex[0]!, 16));
}

export function packFields(format: FloatFormat, fields: FloatFields): bigint {
  const magnitude =
    (BigInt(fields.biasedExponent) << BigInt(format.mantissaWidth)) | fields.fraction;
  return withSign(format, fields.negative, magnitude);
}

export function fieldsOf(format: FloatFormat, bits: bigint): FloatFields {
  const { exponentWidth, mantissaWidth } = format;
  return {
    negative: isNegative(format, bits),
    biasedExponent: Number(BigInt.asUintN(exponentWidth, bits >> BigInt(mantissaWidth))),
    fraction: BigInt.asUintN(mantissaWidth, bits),
  };
}

export function signBit(format: FloatFormat): bigint {
  return 1n << BigInt(widthOf(format) - 1);
}

export function isNegative(format: FloatFormat, bits: bigint): boolean {
  return (bits & signBit(format)) !== 0n;
}

/** The pattern with its sign replaced. */
export function withSign(format: FloatFormat, negative: boolean, bits: bigint): bigint {
  return negative ? bits | signBit(format) : bits & ~signBit(format);
}

/** Positive infinity. A format that has none gives its NaN. */
export function infinityOf(format: FloatFormat): bigint {
  const allOnes = signBit(format) - 1n;
  const shift = BigInt(format.mantissaWidth);
  return format.noInfinity === true ? allOnes : (allOnes >> shift) << shift;
}

export function largestOf(format: FloatFormat): bigint {
  return infinityOf(format) - 1n;
}

/** The one NaN that arithmetic gives: positive, with only the top fraction bit set. */
export function quietNanOf(format: FloatFormat): bigint {
  return infinityOf(format) | (1n << BigInt(format.mantissaWidth - 1));
}

export function oneOf(format: FloatFormat): bigint {
  return BigInt(biasOf(format)) << BigInt(format.mantissaWidth);
}

/** Under `flush`, a subnormal is a zero. */
export function classOf(
  format: FloatFormat,
  bits: bigint,
  subnormals: Subnormals = 'ieee',
): FloatClass {
  const magnitude = withSign(format, false, bits);
  const infinity = infinityOf(format);
  if (magnitude > infinity) return 'nan';
  if (magnitude === infinity) return format.noInfinity === true ? 'nan' : 'infinite';
  if (magnitude >> BigInt(format.mantissaWidth) !== 0n) return 'normal';
  return magnitude === 0n || subnormals === 'flush' ? 'zero' : 'subnormal';
}

export function unpackFloat(
  format: FloatFormat,
  bits: bigint,
  subnormals: Subnormals = 'ieee',
): Unpacked {
  const { negative, biasedExponent, fraction } = fieldsOf(format, bits);
  const kind = classOf(format, bits, subnormals);
  const hidden = 1n << BigInt(format.mantissaWidth);
  const significand = kind === 'normal' ? hidden | fraction : kind === 'subnormal' ? fraction : 0n;
  return {
    kind,
    negative,
    significand,
    exponent: Math.max(biasedExponent, 1) - biasOf(format) - format.mantissaWidth,
    signaling: kind === 'nan' && fraction < hidden >> 1n,
  };
}
