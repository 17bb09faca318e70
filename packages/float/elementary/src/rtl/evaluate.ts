import { bitsFor } from '@ip/common';
import { concat, reduceTree, select, sint, uint } from '@ip/hdl';
import type { Builder, Int, IntType, SInt, UInt } from '@ip/hdl';
import type { ConstantProduct } from '../plan/constant-product.js';
import type { Polynomial, PolynomialStep } from '../plan/polynomial.js';
import { rangeOf, signedWidthOf } from '../plan/widths.js';

/** Times 2^places, rounded down. `places` may be negative. */
export function shifted<G extends boolean>(value: Int<G>, places: number): Int<G> {
  return places >= 0 ? value.shl(places) : value.shr(-places);
}

/** The entry at `index`, or the last. Each is taken modulo the type's range. */
export function lookUp<G extends boolean>(
  index: UInt,
  type: IntType<G>,
  entries: readonly bigint[],
): Int<G> {
  const options = entries.map((entry) => type.of(type.wrap(entry)));
  return options.length === 1 ? options[0]! : select(index, options);
}

function checkWidth(input: UInt, { inputWidth }: { inputWidth: number }): void {
  if (input.width === inputWidth) return;
  throw new RangeError(`the input has ${input.width} bits, but its plan is for ${inputWidth}`);
}

/** The product's bits under the coefficient's last need no adder. */
function sumOf(step: PolynomialStep, coefficient: SInt, product: SInt): SInt {
  const lift = step.sumFraction - step.coefficientFraction;
  const width = Math.max(signedWidthOf(step), lift + 1);
  const whole = product.resize(width);
  const high = whole.shr(lift).addWrap(coefficient.resize(width - lift));
  return concat(high, whole.truncate(lift)).asSigned().truncate(signedWidthOf(step));
}

/** The result has `plan.width` bits, `plan.fractionWidth` of them after the point. */
export function polynomialCircuit(
  parent: Builder,
  name: string,
  plan: Polynomial,
  input: UInt,
): SInt {
  checkWidth(input, plan);
  const m = parent.scope(name);
  const within = input.truncate(plan.inputWidth - plan.indexWidth);
  const segment = m.name('segment', input.shr(within.width));
  const powerOf = (at: number): number => plan.steps.length - 1 - at;
  const coefficients = plan.steps.map((step, at) => {
    const type = sint(signedWidthOf(rangeOf(step.coefficients)));
    return m.name(`coefficient_${powerOf(at)}`, lookUp(segment, type, step.coefficients));
  });
  if (plan.steps.length === 1) return coefficients[0]!;

  const centred = concat(within.msb.not(), within.truncate(within.width - 1));
  const offset = m.name('offset', centred.asSigned());
  return plan.steps.slice(1).reduce((previous, step, before) => {
    const power = powerOf(before + 1);
    const factor = offset.shr(offset.width - step.offsetWidth);
    const product = m.name(`product_${power}`, previous.mul(factor));
    const fraction = plan.steps[before]!.sumFraction + step.offsetWidth - 1;
    const cut = shifted(product, step.sumFraction - fraction);
    return m.name(`sum_${power}`, sumOf(step, coefficients[before + 1]!, cut));
  }, coefficients[0]!);
}

/** The result has `plan.width` bits, `plan.fractionWidth` of them after the point. */
export function constantProductCircuit(
  parent: Builder,
  name: string,
  plan: ConstantProduct,
  input: UInt,
): UInt {
  checkWidth(input, plan);
  const m = parent.scope(name);
  const copies = plan.shifts.map((shift) => ({
    value: input.shl(shift),
    max: input.type.max << BigInt(shift),
  }));
  const shares = plan.tables.map(({ low, width, entries }) => {
    const max = entries.at(-1)!;
    const share = lookUp(input.slice(low + width - 1, low), uint(bitsFor(max, false)), entries);
    return { value: m.name(`share_${low}`, share), max };
  });
  const { value } = reduceTree([...copies, ...shares], (a, b) => {
    const max = a.max + b.max;
    const width = bitsFor(max, false);
    return { value: a.value.resize(width).addWrap(b.value.resize(width)), max };
  });
  return m.name('product', value.resize(plan.width));
}
