// The code sets in hardware. A shorter code taps the oldest bits of the longest one's state, so
// its trellis repeats across the spare top bits and gives the same metrics and decisions.
import { range } from '@ip/common';
import { bool, pack, select, uint, type Bool, type Signal, type UInt } from '@ip/hdl';
import type { Code } from '@ip/trellis';
import type { Plan } from './plan.js';

/** The value for the code set that `code` numbers. */
export function byCode<S extends Signal>(plan: Plan, code: UInt, valueOf: (code: Code) => S): S {
  const values = plan.codes.map(valueOf);
  const [first] = values as [S];
  const isShared = values.every(
    ({ node, constant }) =>
      node === first.node || (constant !== undefined && constant === first.constant),
  );
  return isShared ? first : select(code, values);
}

/** Ones in the bits of a state that a code set uses. */
export function stateMask(plan: Plan, code: UInt): UInt {
  return byCode(plan, code, (set) => uint(plan.stateBits).of(2 ** (set.constraintLength - 1) - 1));
}

export function isTcm(plan: Plan, code: UInt): Bool {
  return byCode(plan, code, ({ mode }) => bool.of(mode === 'tcm'));
}

/** The word that an encoder sends with `register` in its low bits, as wide as `eras_sym`. */
export function encodedWord(plan: Plan, code: Code, register: UInt): UInt {
  const bits = code.polynomials.map((polynomial, index) => {
    const taps = range(register.width).filter((tap) => (polynomial >> tap) % 2 === 1);
    const parity = pack(taps.map((tap) => register.bit(tap))).parity();
    return code.invert[index] === true ? parity.not() : parity;
  });
  return pack(bits.toReversed()).extend(plan.lanes);
}

/** The input bit that led to a state. `code` may have no bits if all the sets are of one length. */
export function newestBit(plan: Plan, code: UInt, state: UInt): Bool {
  const bitOf = (set: Code): Bool => state.bit(set.constraintLength - 2);
  return code.width === 0 ? bitOf(plan.codes[0]!) : byCode(plan, code, bitOf);
}
