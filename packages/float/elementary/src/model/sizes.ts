// Positive numbers between the steps of a function.
import { bitLength } from '@ip/float';

/** significand × 2^exponent. */
export interface Size {
  readonly significand: bigint;
  readonly exponent: number;
}

/** The exponent of the leading 1. */
export function octaveOf({ significand, exponent }: Size): number {
  return exponent + bitLength(significand) - 1;
}

/** In fixed point, rounded down. */
export function fixedOf({ significand, exponent }: Size, fractionWidth: number): bigint {
  return significand << BigInt(exponent + fractionWidth);
}

/** With a significand of just `width` bits, cut or padded. */
export function withWidth(size: Size, width: number): Size {
  const exponent = octaveOf(size) + 1 - width;
  return { significand: fixedOf(size, -exponent), exponent };
}

export function productOf(a: Size, b: Size): Size {
  return { significand: a.significand * b.significand, exponent: a.exponent + b.exponent };
}
