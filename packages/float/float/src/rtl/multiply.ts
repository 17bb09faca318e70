import { bool, mux, type Builder, type UInt } from '@ip/hdl';
import { biasOf } from '../format.js';
import { anyBelowTop, topBits } from './bits.js';
import type { Bounded } from './bounded.js';
import type { CircuitOptions, FloatResult } from './options.js';
import { productInLogic } from './product.js';
import { roundCircuit } from './round.js';
import { normalize } from './shifts.js';
import { unpack, type Operand } from './unpack.js';

export interface MultiplyOptions extends CircuitOptions {
  /** If false, the product is built from adders, so that it takes no DSP block. */
  readonly dedicatedMultiplier: boolean;
}

interface Factors {
  readonly x: UInt;
  readonly y: UInt;
  /** Of a product under 2. */
  readonly exponent: Bounded;
}

/** One shifter serves both operands: the product of two subnormals is subnormal anyway. */
function factorsOf(m: Builder, options: CircuitOptions, a: Operand, b: Operand): Factors {
  // Carrying 1 in makes the bias a power of two, which changes only the top bits.
  const exponent = a.exponent.plus(b.exponent, bool.of(true)).offset(-biasOf(options.format) - 1);
  if (options.subnormals === 'flush') return { x: a.significand, y: b.significand, exponent };

  const aIsNormal = a.significand.msb;
  const { suspect, other } = m.named({
    suspect: mux(aIsNormal, b.significand, a.significand),
    other: mux(aIsNormal, a.significand, b.significand),
  });
  const { value, distance } = normalize(m, 'normalized', suspect);
  return { x: value, y: other, exponent: exponent.minus(distance) };
}

export function multiplyCircuit(
  m: Builder,
  options: MultiplyOptions,
  aBits: UInt,
  bBits: UInt,
): FloatResult {
  const a = unpack(m.scope('a'), options, aBits);
  const b = unpack(m.scope('b'), options, bBits);
  const { x, y, exponent } = factorsOf(m, options, a, b);
  const product = m.name(
    'product',
    options.dedicatedMultiplier ? x.mul(y) : productInLogic(m, 'rows', x, y),
  );

  const kept = options.format.mantissaWidth + 3;
  const head = topBits(product, kept);
  const { reachesTwo, isInfinite, isZero } = m.named({
    reachesTwo: product.msb,
    isInfinite: a.isInfinite.or(b.isInfinite),
    isZero: a.isZero.or(b.isZero),
  });
  const isUndefined = m.name('isUndefined', isInfinite.and(isZero));
  return roundCircuit(m, options, {
    sign: a.sign.xor(b.sign),
    exponent: exponent.plusOneIf(reachesTwo).named(m, 'exponent'),
    significand: m.name('significand', mux(reachesTwo, head, head.shl(1).truncate(kept))),
    sticky: m.name('sticky', anyBelowTop(product, kept)),
    isNan: a.isNan.or(b.isNan).or(isUndefined),
    isInfinite,
    isZero,
    invalid: a.isSignaling.or(b.isSignaling).or(isUndefined),
  });
}
