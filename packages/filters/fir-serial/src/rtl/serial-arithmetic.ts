// A serial number is a bit a clock, lowest first. Each part here adds one clock of delay.
import { range } from '@ip/common';
import { bool, IntType, mux, type Bool, type Builder, type Int } from '@ip/hdl';

export function majority(a: Bool, b: Bool, c: Bool): Bool {
  return a.and(b).or(c.and(a.or(b)));
}

/** `a + b`, or `a - b` while `subtracts` is high. `isGap` clears the carry between numbers. */
export function serialAdder(
  m: Builder,
  [a, b]: readonly [Bool, Bool],
  isGap: Bool,
  subtracts: Bool = bool.of(false),
): Bool {
  if (b.constant === 0n) return a.constant === undefined ? m.delay('sum', a) : a;
  // In a subtraction it is a borrow, so it starts from zero either way.
  const carry = m.reg('carry', bool);
  carry.next(isGap.not().and(majority(a.xor(subtracts), b, carry)));
  return m.delay('sum', a.xor(b).xor(carry));
}

/** The sum of serial numbers, after a clock for each level. `gaps` holds `isGap` for each level. */
export function serialAdderTree(m: Builder, terms: readonly Bool[], gaps: readonly Bool[]): Bool {
  let sums = terms;
  for (let level = 0; sums.length > 1; level++) {
    const inputs = sums;
    sums = range(Math.ceil(inputs.length / 2)).map((index) => {
      const [a, b] = [inputs[2 * index]!, inputs[2 * index + 1] ?? bool.of(false)];
      const pair = a.constant === undefined ? ([a, b] as const) : ([b, a] as const);
      return serialAdder(m.scope(`add${level}_${index}`), pair, gaps[level]!);
    });
  }
  return sums[0]!;
}

/**
 * A serial number times a word, by shifting and adding. The serial one must go on, with copies of
 * its sign, for as many bits as are wanted of the product.
 */
export function serialMultiplier(m: Builder, bit: Bool, word: Int, isGap: Bool): Bool {
  if (word.constant === 0n) return bool.of(false);
  const partial = m.reg('partial', new IntType(word.width + 1, word.signed));
  const shifted = partial.shr(1);
  // Choosing after the adder, not before it, lets each bit share one LUT with its sum.
  const next = mux(bit, shifted.add(word), shifted.extend(partial.type));
  partial.next(mux(isGap, 0, next));
  return partial.bit(0);
}
