import { bool, concat, mux, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Plan, TableInput } from './plan.js';

/** `a + b + carry`, wrapped to their width, in a single carry chain. */
export function addWithCarry(a: UInt, b: UInt, carry: Bool): UInt {
  if (carry.constant === 0n) return a.addWrap(b);
  return concat(a, bool.of(true)).addWrap(concat(b, carry)).shr(1);
}

/** The digits' sum below its carry. One bit is left to plain logic, where a chain would cost more. */
function addDigits(a: UInt, b: UInt, carry: Bool): UInt {
  if (a.width > 1) return addWithCarry(a.extend(a.width + 1), b.extend(a.width + 1), carry);
  const differ = a.xor(b).bit(0);
  return concat(mux(differ, carry, a.bit(0)), differ.xor(carry));
}

/** What one table input sees: its sample, plus or minus the mirror image by a serial adder. */
export function foldedDigit(
  m: Builder,
  { config, stages }: Plan,
  { age, mirrorAge }: TableInput,
  line: { digits: ReadonlyMap<number, UInt>; isEnding: Bool },
): UInt {
  const near = line.digits.get(age)!;
  if (stages.fold === 0) return near;
  if (mirrorAge === undefined) return m.delay(`alone${age}`, near);

  const far = line.digits.get(mirrorAge)!;
  const subtracts = config.symmetry === 'antisymmetric';
  const carry = config.clocksPerSample > 1 ? m.reg(`carry${age}`, bool) : undefined;
  const sum = addDigits(near, subtracts ? far.not() : far, carry ?? bool.of(subtracts));
  carry?.next(mux(line.isEnding, subtracts, sum.msb));
  return m.delay(`pair${age}`, sum.truncate(near));
}
