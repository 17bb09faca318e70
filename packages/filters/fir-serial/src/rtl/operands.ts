import { bool, mux, select, type Bool, type Builder, type Int, type Signal } from '@ip/hdl';
import type { Plan, Term } from './plan.js';
import type { Sequencer } from './sequencer.js';
import { majority } from './serial-arithmetic.js';

/** One multiplier's share of the schedule. */
export interface Slot {
  readonly plan: Plan;
  readonly sequencer: Sequencer;
  readonly terms: readonly (Term | undefined)[];
}

/** The scheduler's multiplexer: the option for the present pass. */
function byPass<S extends Signal>({ sequencer }: Slot, options: readonly S[]): S {
  const [first] = options;
  const isSame = (option: S): boolean =>
    option === first || (option.constant !== undefined && option.constant === first!.constant);
  return options.every(isSame) ? first! : select(sequencer.pass, options);
}

/** A sample, and then its sign for the rest of the pass. */
function extended(m: Builder, { plan, sequencer }: Slot, bit: Bool): Bool {
  const operand = m.reg('operand', bool);
  operand.next(mux(sequencer.isShifting, bit, plan.config.signed ? operand : false));
  return operand;
}

/** The sum or difference of two signed samples, and then its sign for the rest of the pass. */
function preAdded(m: Builder, { plan, sequencer }: Slot, a: Bool, mirror: Bool): Bool {
  const { isShifting, isTopBit, stages } = sequencer;
  const subtracts = plan.config.symmetry === 'odd';
  const b = subtracts ? mirror.not() : mirror;
  const carry = m.reg('carry', bool);
  // Top bits weigh negative, so the carry out of them, with the carry in inverted, is the sign.
  m.when(isShifting, () => carry.next(majority(a, b, carry.xor(isTopBit))));
  m.when(stages[0]!.isGap, () => carry.next(subtracts));
  return m.delay('operand', mux(isShifting, a.xor(b).xor(carry), carry));
}

/** The serial operand of a multiplier, a clock after the tap array's `bits`. */
export function sampleOperand(m: Builder, slot: Slot, bits: readonly Bool[]): Bool {
  const { terms } = slot;
  // A pass with no term has a coefficient of zero, so any sample will do.
  const anyTerm = terms.findLast((term) => term !== undefined)!;
  const filled = terms.map((term) => term ?? anyTerm);
  const bitAt = (age: number | undefined): Bool =>
    age === undefined ? bool.of(false) : bits[age]!;

  const near = byPass(
    slot,
    filled.map(({ age }) => bitAt(age)),
  );
  const far = byPass(
    slot,
    filled.map(({ mirrorAge }) => bitAt(mirrorAge)),
  );
  return far.constant === undefined ? preAdded(m, slot, near, far) : extended(m, slot, near);
}

/** The word operand of a multiplier, in step with the serial one. */
export function coefficientOperand(m: Builder, slot: Slot, coefficients: readonly Int[]): Int {
  const { zero } = coefficients[0]!.type;
  const options = slot.terms.map((term) => (term === undefined ? zero : coefficients[term.tap]!));
  const chosen = byPass(slot, options);
  return chosen === options[0] ? chosen : m.delay('coefficient', chosen);
}
