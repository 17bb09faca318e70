import { concat, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import { addWithCarry, invertIf } from './bits.js';
import { Bounded } from './bounded.js';
import { isMode } from './direction.js';
import type { CircuitOptions, FloatResult } from './options.js';
import { roundCircuit } from './round.js';
import { normalize, shiftRightSticky, type Normalized } from './shifts.js';
import { unpack, type Operand } from './unpack.js';

export interface AddOptions extends CircuitOptions {
  /** `speed` works out near and far operands side by side; `area` has one path for both. */
  readonly optimize: 'speed' | 'area';
}

/** Two operands, with the sign of `b` already turned for a subtraction. */
interface Terms {
  readonly a: Operand;
  readonly b: Operand;
  readonly signsDiffer: Bool;
}

/** A sum with a bit for the carry on top, and three bits below the larger operand's last. */
interface Sum extends Normalized {
  readonly sign: Bool;
  readonly largerExponent: UInt;
  readonly cancels: Bool;
}

const exponentOf = (operand: Operand): UInt => operand.exponent.value.bits;

/** Aligns the smaller significand, and adds it or takes it away. Its sticky bit can borrow. */
function alignedSum(
  m: Builder,
  options: CircuitOptions,
  { a, b, signsDiffer }: Terms,
  swaps: Bool,
  distance: UInt,
): UInt {
  const { larger, smaller } = m.named({
    larger: mux(swaps, b.significand, a.significand),
    smaller: mux(
      a.isZero.or(b.isZero).and(options.subnormals === 'flush'),
      0,
      mux(swaps, a.significand, b.significand),
    ),
  });
  const { value, sticky } = shiftRightSticky(m, 'aligned', smaller.shl(2), distance);
  const width = larger.width + 4;
  const term = m.name('term', invertIf(signsDiffer, concat(value, sticky).extend(width)));
  return m.name('sum', addWithCarry(larger.shl(3).extend(width), term, signsDiffer));
}

/** Under `ieee` the shift stops at exponent 1, so the rounder need not shift back. */
function normalizeSum(m: Builder, options: CircuitOptions, sum: UInt, exponent: UInt): Normalized {
  // Only operands at most one place apart cancel far, and they leave the last two bits clear.
  const searchWidth = sum.width - 2;
  const limit = options.subnormals === 'ieee' ? { limit: exponent } : {};
  return normalize(m, 'normalized', sum, { searchWidth, ...limit });
}

function onePath(m: Builder, options: CircuitOptions, terms: Terms, swaps: Bool): Sum {
  const { a, b } = terms;
  const { largerExponent, smallerExponent } = m.named({
    largerExponent: mux(swaps, exponentOf(b), exponentOf(a)),
    smallerExponent: mux(swaps, exponentOf(a), exponentOf(b)),
  });
  const distance = m.name('distance', largerExponent.subWrap(smallerExponent));
  const sum = alignedSum(m, options, terms, swaps, distance);
  return {
    ...normalizeSum(m, options, sum, largerExponent),
    sign: mux(swaps, b.sign, a.sign),
    largerExponent,
    cancels: sum.shr(2).any().not(),
  };
}

/** A difference of operands at most one place apart: a short alignment, then a long shift left. */
function nearPath(m: Builder, options: CircuitOptions, terms: Terms, largerExponent: UInt): Sum {
  // Two bits of each exponent tell which is the larger, long before their difference does.
  const halvedIfBehind = (operand: Operand, other: Operand): UInt => {
    const [mine, theirs] = [exponentOf(operand), exponentOf(other)];
    const nextHigh = mine.bit(1).xor(mine.bit(0));
    const isBehind = mine
      .bit(0)
      .xor(theirs.bit(0))
      .and(nextHigh.eq(theirs.bit(1)));
    const { significand } = operand;
    return mux(isBehind, significand.extend(significand.width + 1), significand.shl(1));
  };
  const { x, y } = m.named({
    x: halvedIfBehind(terms.a, terms.b),
    y: halvedIfBehind(terms.b, terms.a),
  });
  // x - y - 1 is the complement of y - x, so both differences are ready at once.
  const { forward, backward } = m.named({ forward: x.sub(y).bits, backward: x.addWrap(y.not()) });
  const isNegative = forward.msb;
  const size = m.name('size', mux(isNegative, backward.not(), forward.truncate(x)));
  return {
    ...normalizeSum(m, options, size.extend(size.width + 1).shl(2), largerExponent),
    sign: terms.a.sign.xor(isNegative),
    largerExponent,
    cancels: size.any().not(),
  };
}

/** Every other sum: a long alignment, after which the leading 1 is within a place of home. */
function farPath(m: Builder, sum: UInt, signsDiffer: Bool): Normalized {
  const { carried, borrowed } = m.named({
    carried: sum.msb,
    borrowed: signsDiffer.and(sum.bit(sum.width - 2).not()),
  });
  const shifted = (places: number): UInt => sum.shl(places).truncate(sum);
  return {
    value: m.name('normalized', mux(carried, sum, mux(borrowed, shifted(2), shifted(1)))),
    distance: new Bounded(concat(borrowed, carried.or(borrowed).not()), 0, 2),
  };
}

function twoPaths(m: Builder, options: CircuitOptions, terms: Terms): Sum {
  const { a, b, signsDiffer } = terms;
  const { aAhead, bAhead } = m.named({
    aAhead: exponentOf(a).sub(exponentOf(b)).bits,
    bAhead: exponentOf(b).subWrap(exponentOf(a)),
  });
  const swaps = m.name('swaps', aAhead.msb);
  const { distance, largerExponent } = m.named({
    distance: mux(swaps, bAhead, aAhead.truncate(bAhead)),
    largerExponent: mux(swaps, exponentOf(b), exponentOf(a)),
  });
  const hasFlushed = a.isZero.or(b.isZero).and(options.subnormals === 'flush');
  const isNear = m.name('isNear', signsDiffer.and(distance.shr(1).any().or(hasFlushed).not()));

  const near = nearPath(m.scope('near'), options, terms, largerExponent);
  const farSum = alignedSum(m.scope('far'), options, terms, swaps, distance);
  const far = farPath(m.scope('far'), farSum, signsDiffer);
  const nearDistance = near.distance.value.bits;
  const shift = mux(isNear, nearDistance, far.distance.low(nearDistance.width));
  return {
    value: m.name('normalized', mux(isNear, near.value, far.value)),
    distance: new Bounded(shift, 0, near.distance.max),
    sign: mux(isNear, near.sign, mux(swaps, b.sign, a.sign)),
    largerExponent,
    cancels: isNear.and(near.cancels),
  };
}

/** a + b, or a - b while `subtract` is high. */
export function addCircuit(
  m: Builder,
  options: AddOptions,
  aBits: UInt,
  bBits: UInt,
  subtract: Bool,
): FloatResult {
  const a = unpack(m.scope('a'), options, aBits);
  const b = { ...unpack(m.scope('b'), options, bBits), sign: bBits.msb.xor(subtract) };
  const signsDiffer = m.name('signsDiffer', a.sign.xor(b.sign));
  const terms = { a, b, signsDiffer };

  const size = (bits: UInt): UInt => bits.truncate(bits.width - 1);
  const sum =
    options.optimize === 'speed'
      ? twoPaths(m, options, terms)
      : onePath(m, options, terms, m.name('swaps', size(aBits).lt(size(bBits))));

  const larger = new Bounded(sum.largerExponent, 1, a.exponent.max);
  const lowered = larger.offset(1).minus(sum.distance);
  const least = options.subnormals === 'ieee' ? 1 : lowered.min;
  const { isZero, infinitiesCancel } = m.named({
    isZero: sum.cancels.or(a.isZero.and(b.isZero)),
    infinitiesCancel: a.isInfinite.and(b.isInfinite).and(signsDiffer),
  });
  return roundCircuit(m, options, {
    sign: mux(isZero.and(signsDiffer), isMode(options.rounding, 'down'), sum.sign),
    exponent: new Bounded(lowered.value, least, lowered.max).named(m, 'exponent'),
    significand: sum.value,
    isNan: a.isNan.or(b.isNan).or(infinitiesCancel),
    isInfinite: a.isInfinite.or(b.isInfinite),
    isZero,
    invalid: a.isSignaling.or(b.isSignaling).or(infinitiesCancel),
  });
}
