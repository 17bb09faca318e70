import { concat, mux, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { biasOf } from '../format.js';
import { topBits } from './bits.js';
import type { CircuitOptions, FloatResult } from './options.js';
import { roundCircuit } from './round.js';
import { unpackNormalized } from './unpack.js';

/**
 * The whole root of a number of even width whose top two bits are not both 0, a bit a step. The
 * remainder is kept as its complement, so that a plain adder subtracts and gives the next bit.
 */
function restoringRoot(m: Builder, radicand: UInt): { root: UInt; sticky: Bool } {
  const notPair = (index: number): UInt =>
    topBits(radicand, 2 * index + 2)
      .truncate(2)
      .not();

  // The first bit is 1, which leaves the top pair less 1.
  let root = uint(1).of(1);
  let notRemainder = concat(notPair(0).any(), notPair(0).bit(0).not());
  while (root.width < radicand.width / 2) {
    const step = m.scope(`step${root.width}`);
    const before = concat(notRemainder, notPair(root.width));
    const trial = step.name('trial', before.addWrap(concat(root, uint(2).of(1)).extend(before)));
    const after = mux(trial.msb, trial, before).truncate(before.width - 1);
    notRemainder = step.name('notRemainder', after);
    root = step.name('root', concat(root, trial.msb));
  }
  return { root, sticky: notRemainder.all().not() };
}

/** The square root, with no multiplier. */
export function sqrtCircuit(m: Builder, options: CircuitOptions, bits: UInt): FloatResult {
  const a = unpackNormalized(m.scope('a'), options, bits);
  const { width } = a.significand;

  // The bias is odd, so an even field means an odd power, whose spare 2 joins the significand.
  const isOddPower = a.exponent.low(1).msb.not();
  const scaled = mux(isOddPower, a.significand.shl(1), a.significand.extend(width + 1));
  const { root, sticky } = restoringRoot(m, m.name('scaled', scaled).shl(width + 1));

  const isNegative = m.name('isNegative', a.sign.and(a.isZero.or(a.isNan).not()));
  return roundCircuit(m, options, {
    sign: a.sign,
    exponent: a.exponent.offset(biasOf(options.format)).halved().named(m, 'exponent'),
    significand: root,
    sticky,
    neverTies: true,
    isNan: a.isNan.or(isNegative),
    isInfinite: a.isInfinite,
    isZero: a.isZero,
    invalid: a.isSignaling.or(isNegative),
  });
}
