import { bool, concat, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import { ones } from './bits.js';

/** The quotient of two significands whose top bits are set. */
export interface Quotient {
  /** The quotient is under 1, and was doubled. */
  readonly isDoubled: Bool;
  /** Cut off one bit later than the operands, with the top bit set. */
  readonly significand: UInt;
  /** The remainder is not zero. */
  readonly sticky: Bool;
}

/**
 * Remainders are kept as their complements: then adding the divisor takes it away, with no
 * inverter or carry in, and the sum's top bit is 1 if the divisor fitted.
 */
interface Step {
  readonly digit: UInt;
  readonly notRemainder: UInt;
}

function shiftedIn(notRemainder: UInt, places: number): UInt {
  return concat(notRemainder, ones(places));
}

/** The leading 1, which is in one of two places. Both are tried at once. */
function firstStep(m: Builder, dividend: UInt, divisor: UInt): Step {
  const { once, doubled } = m.named({
    once: dividend.not().add(divisor),
    doubled: shiftedIn(dividend.not(), 1).truncate(divisor).addWrap(divisor),
  });
  const isDoubled = once.msb;
  return { digit: isDoubled.bits, notRemainder: mux(isDoubled, doubled, once.truncate(divisor)) };
}

/** One bit from one adder. */
function radix2Step(m: Builder, notRemainder: UInt, divisor: UInt): Step {
  const before = shiftedIn(notRemainder, 1);
  const trial = m.name('trial', before.addWrap(divisor.extend(before)));
  return { digit: trial.msb.bits, notRemainder: mux(trial.msb, trial, before).truncate(divisor) };
}

/** Two bits in the time of one adder, from three side by side. */
function radix4Step(m: Builder, notRemainder: UInt, divisor: UInt, tripled: UInt): Step {
  const before = concat(bool.of(true), shiftedIn(notRemainder, 2));
  const less = (multiple: UInt): UInt => before.addWrap(multiple.extend(before));
  const { less1, less2, less3 } = m.named({
    less1: less(divisor),
    less2: concat(before.shr(1).addWrap(divisor.extend(before.width - 1)), before.bit(0)),
    less3: less(tripled),
  });
  const high = mux(less3.msb, less3, less2);
  const low = mux(less1.msb, less1, before);
  return {
    digit: concat(less2.msb, mux(less2.msb, less3.msb, less1.msb)),
    notRemainder: mux(less2.msb, high, low).truncate(divisor),
  };
}

/** Restoring division, with no multiplier: of radix 4 for `speed`, or 2 for `area`. */
export function quotientByDigits(
  m: Builder,
  optimize: 'speed' | 'area',
  dividend: UInt,
  divisor: UInt,
): Quotient {
  const first = m.scope('step0').named({ ...firstStep(m.scope('step0'), dividend, divisor) });
  const tripled = m.name('tripledDivisor', divisor.shl(1).add(divisor));

  let { notRemainder } = first;
  const digits: UInt[] = [];
  for (let missing = divisor.width; missing > 0; missing -= digits.at(-1)!.width) {
    const scope = m.scope(`step${digits.length + 1}`);
    const step =
      optimize === 'speed' && missing >= 2
        ? radix4Step(scope, notRemainder, divisor, tripled)
        : radix2Step(scope, notRemainder, divisor);
    digits.push(scope.name('digit', step.digit));
    notRemainder = scope.name('notRemainder', step.notRemainder);
  }
  return m.named({
    isDoubled: first.digit.msb,
    significand: concat(bool.of(true), ...digits),
    sticky: notRemainder.all().not(),
  });
}
