import { bool, concat, mux, type Builder, type UInt } from '@ip/hdl';
import { biasOf } from '../format.js';
import { addWithCarry, anyBit, invertIf, negateIf } from './bits.js';
import { Bounded } from './bounded.js';
import { isMode } from './direction.js';
import type { CircuitOptions, FloatResult } from './options.js';
import { roundCircuit } from './round.js';
import { normalize, shiftRightSticky } from './shifts.js';
import { trueSignificand, unpack } from './unpack.js';

/** Bits between the product and an addend far above it, and between it and the sticky bit. */
const gap = 2;
const tail = 3;

/**
 * a * b + c, rounded once. The product stays in the low part of a window, and the addend slides
 * down from the top. An addend that belongs still higher stays at the top, since the product
 * is then under a quarter of its last place either way. So subnormals need no shift of their own.
 */
export function fmaCircuit(
  m: Builder,
  options: CircuitOptions,
  aBits: UInt,
  bBits: UInt,
  cBits: UInt,
): FloatResult {
  const a = unpack(m.scope('a'), options, aBits);
  const b = unpack(m.scope('b'), options, bBits);
  const c = unpack(m.scope('c'), options, cBits);
  const precision = a.significand.width;
  const { product, productSign, productIsZero, productIsInfinite } = m.named({
    product: trueSignificand(options, a).mul(trueSignificand(options, b)),
    productSign: a.sign.xor(b.sign),
    productIsZero: a.isZero.or(b.isZero),
    productIsInfinite: a.isInfinite.or(b.isInfinite),
  });
  const signsDiffer = m.name('signsDiffer', productSign.xor(c.sign));

  // The exponent that an addend at the top of the window has, if the product sets the scale.
  const productTop = a.exponent.plus(b.exponent, bool.of(true));
  const windowTop = productTop.offset(precision + gap - biasOf(options.format)).named(m, 'top');
  const drop = windowTop.minus(c.exponent).named(m, 'drop');
  const isFlushed = c.isZero.and(options.subnormals === 'flush');
  const addendLeads = m.name('addendLeads', drop.below(0).and(isFlushed.not()).or(productIsZero));
  const distance = mux(addendLeads, 0, new Bounded(drop.value, 0, drop.max).value.bits);
  const raised = trueSignificand(options, c).shl(gap + product.width + tail);
  const aligned = shiftRightSticky(m, 'aligned', raised, distance);

  // Above the window are a bit for the carry and one for the sign.
  const width = raised.width + 3;
  const term = invertIf(signsDiffer, concat(aligned.value, aligned.sticky).extend(width));
  const sum = m.name('sum', addWithCarry(product.shl(tail + 1).extend(width), term, signsDiffer));
  const isNegative = sum.msb;
  const size = m.name('size', negateIf(isNegative, sum.truncate(width - 1)));
  const normalized = normalize(m, 'normalized', size);

  const scaleWidth = Math.max(windowTop.value.width, c.exponent.value.width) + 1;
  const scale = new Bounded(
    mux(addendLeads, c.exponent.low(scaleWidth), windowTop.low(scaleWidth)).asSigned(),
    Math.min(windowTop.min, c.exponent.min),
    Math.max(windowTop.max, c.exponent.max),
  );

  const hasNanFactor = a.isNan.or(b.isNan);
  const infinitiesCancel = productIsInfinite.and(c.isInfinite).and(signsDiffer);
  const { isUndefined, isInfinite, isZero } = m.named({
    isUndefined: productIsInfinite.and(productIsZero).or(infinitiesCancel.and(hasNanFactor.not())),
    isInfinite: productIsInfinite.or(c.isInfinite),
    isZero: anyBit(sum).not(),
  });
  const roundsDown = isMode(options.rounding, 'down');
  const finiteSign = mux(isZero.and(signsDiffer), roundsDown, productSign.xor(isNegative));
  return roundCircuit(m, options, {
    sign: mux(c.isInfinite, c.sign, mux(productIsInfinite, productSign, finiteSign)),
    exponent: scale.offset(1).minus(normalized.distance).named(m, 'exponent'),
    significand: normalized.value,
    isNan: hasNanFactor.or(c.isNan).or(isUndefined),
    isInfinite,
    isZero,
    invalid: a.isSignaling.or(b.isSignaling).or(c.isSignaling).or(isUndefined),
  });
}
