import { Flag } from '../format.js';
import {
  bitLength,
  oneOf,
  quietNanOf,
  signBit,
  unpackFloat,
  withSign,
  type Dyadic,
  type Unpacked,
} from './encoding.js';
import {
  infiniteResult,
  roundToFormat,
  withSticky,
  type Arithmetic,
  type Rounded,
} from './round.js';

function operand({ format, subnormals }: Arithmetic, bits: bigint): Unpacked {
  return unpackFloat(format, bits, subnormals);
}

function nan({ format }: Arithmetic, invalid: boolean): Rounded {
  return { bits: quietNanOf(format), flags: invalid ? Flag.invalid : 0 };
}

function infinite(arithmetic: Arithmetic, negative: boolean, flags = 0): Rounded {
  return { bits: infiniteResult(arithmetic, negative), flags };
}

/** The result of any operation, if one of its operands is a NaN. */
function nanAmong(arithmetic: Arithmetic, ...operands: Unpacked[]): Rounded | undefined {
  if (!operands.some(({ kind }) => kind === 'nan')) return undefined;
  const signals = operands.some(({ signaling }) => signaling);
  return nan(arithmetic, signals);
}

/** The size of a value is under 2 to this power. */
function ceilingOf({ significand, exponent }: Dyadic): number {
  return exponent + bitLength(significand);
}

function roundedSum(arithmetic: Arithmetic, x: Dyadic, y: Dyadic): Rounded {
  const zeroIsNegative = x.negative === y.negative ? x.negative : arithmetic.rounding === 'down';
  const zero = { bits: withSign(arithmetic.format, zeroIsNegative, 0n), flags: 0 };
  if (x.significand === 0n) return y.significand === 0n ? zero : roundToFormat(arithmetic, y);
  if (y.significand === 0n) return roundToFormat(arithmetic, x);

  const [large, small] = ceilingOf(x) >= ceilingOf(y) ? [x, y] : [y, x];
  // All terms below this round alike, so a near one replaces one that is a billion bits away.
  const floor = Math.min(large.exponent, ceilingOf(large) - arithmetic.format.mantissaWidth - 4);
  const near =
    ceilingOf(small) > floor ? small : { ...small, significand: 1n, exponent: floor - 1 };

  const exponent = Math.min(large.exponent, near.exponent);
  const aligned = (term: Dyadic): bigint =>
    (term.negative ? -term.significand : term.significand) << BigInt(term.exponent - exponent);
  const sum = aligned(large) + aligned(near);
  if (sum === 0n) return zero;
  const negative = sum < 0n;
  return roundToFormat(arithmetic, { negative, significand: negative ? -sum : sum, exponent });
}

function productOf(x: Dyadic, y: Dyadic): Dyadic {
  return {
    negative: x.negative !== y.negative,
    significand: x.significand * y.significand,
    exponent: x.exponent + y.exponent,
  };
}

function isZeroTimesInfinity({ kind: x }: Unpacked, { kind: y }: Unpacked): boolean {
  return (x === 'zero' && y === 'infinite') || (x === 'infinite' && y === 'zero');
}

export function floatAdd(arithmetic: Arithmetic, a: bigint, b: bigint): Rounded {
  const [x, y] = [operand(arithmetic, a), operand(arithmetic, b)];
  const propagated = nanAmong(arithmetic, x, y);
  if (propagated !== undefined) return propagated;
  if (x.kind === 'infinite') {
    const cancels = y.kind === 'infinite' && x.negative !== y.negative;
    return cancels ? nan(arithmetic, true) : infinite(arithmetic, x.negative);
  }
  if (y.kind === 'infinite') return infinite(arithmetic, y.negative);
  return roundedSum(arithmetic, x, y);
}

export function floatSubtract(arithmetic: Arithmetic, a: bigint, b: bigint): Rounded {
  return floatAdd(arithmetic, a, b ^ signBit(arithmetic.format));
}

export function floatMultiply(arithmetic: Arithmetic, a: bigint, b: bigint): Rounded {
  const [x, y] = [operand(arithmetic, a), operand(arithmetic, b)];
  const propagated = nanAmong(arithmetic, x, y);
  if (propagated !== undefined) return propagated;
  if (isZeroTimesInfinity(x, y)) return nan(arithmetic, true);
  const product = productOf(x, y);
  if (x.kind === 'infinite' || y.kind === 'infinite') return infinite(arithmetic, product.negative);
  return roundToFormat(arithmetic, product);
}

/** a × b + c, rounded once. */
export function floatFma(arithmetic: Arithmetic, a: bigint, b: bigint, c: bigint): Rounded {
  const [x, y, z] = [operand(arithmetic, a), operand(arithmetic, b), operand(arithmetic, c)];
  if (isZeroTimesInfinity(x, y)) return nan(arithmetic, true);
  const propagated = nanAmong(arithmetic, x, y, z);
  if (propagated !== undefined) return propagated;
  const product = productOf(x, y);
  if (x.kind === 'infinite' || y.kind === 'infinite') {
    const cancels = z.kind === 'infinite' && z.negative !== product.negative;
    return cancels ? nan(arithmetic, true) : infinite(arithmetic, product.negative);
  }
  if (z.kind === 'infinite') return infinite(arithmetic, z.negative);
  return roundedSum(arithmetic, product, z);
}

export function floatDivide(arithmetic: Arithmetic, a: bigint, b: bigint): Rounded {
  const [x, y] = [operand(arithmetic, a), operand(arithmetic, b)];
  const propagated = nanAmong(arithmetic, x, y);
  if (propagated !== undefined) return propagated;
  if (x.kind === y.kind && (x.kind === 'zero' || x.kind === 'infinite')) {
    return nan(arithmetic, true);
  }
  const negative = x.negative !== y.negative;
  if (x.kind === 'infinite') return infinite(arithmetic, negative);
  if (y.kind === 'zero') return infinite(arithmetic, negative, Flag.divideByZero);
  if (y.kind === 'infinite') return { bits: withSign(arithmetic.format, negative, 0n), flags: 0 };

  const shift = 2 * arithmetic.format.mantissaWidth + 4;
  const dividend = x.significand << BigInt(shift);
  const significand = dividend / y.significand;
  const cut = { negative, significand, exponent: x.exponent - y.exponent - shift };
  return roundToFormat(arithmetic, withSticky(cut, significand * y.significand !== dividend));
}

export function floatReciprocal(arithmetic: Arithmetic, a: bigint): Rounded {
  return floatDivide(arithmetic, oneOf(arithmetic.format), a);
}

/** floor(sqrt(value)), by Newton's steps from above. */
export function integerRoot(value: bigint): bigint {
  if (value === 0n) return 0n;
  let root = 1n << BigInt(Math.ceil(bitLength(value) / 2));
  for (;;) {
    const next = (root + value / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

export function floatSqrt(arithmetic: Arithmetic, a: bigint): Rounded {
  const x = operand(arithmetic, a);
  if (x.kind === 'nan') return nan(arithmetic, x.signaling);
  if (x.kind === 'zero') return roundToFormat(arithmetic, x);
  if (x.negative) return nan(arithmetic, true);
  if (x.kind === 'infinite') return infinite(arithmetic, false);

  const shift = 2 * (arithmetic.format.mantissaWidth + 3) + Math.abs(x.exponent % 2);
  const radicand = x.significand << BigInt(shift);
  const significand = integerRoot(radicand);
  const cut = { negative: false, significand, exponent: (x.exponent - shift) / 2 };
  return roundToFormat(arithmetic, withSticky(cut, significand * significand !== radicand));
}
