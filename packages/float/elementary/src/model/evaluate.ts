import type { ConstantProduct } from '../plan/constant-product.js';
import type { Polynomial } from '../plan/polynomial.js';

/** The signed result, which has `plan.fractionWidth` bits after the point. */
export function evaluatePolynomial(plan: Polynomial, input: bigint): bigint {
  const offsetWidth = plan.inputWidth - plan.indexWidth;
  const lastSegment = plan.steps[0]!.coefficients.length - 1;
  const segment = Math.min(Number(input >> BigInt(offsetWidth)), lastSegment);
  const offset = BigInt.asUintN(offsetWidth, input) - (1n << BigInt(offsetWidth - 1));

  let [sum, fraction] = [0n, 0];
  for (const step of plan.steps) {
    const product = sum * (offset >> BigInt(offsetWidth - step.offsetWidth));
    const lift = BigInt(step.sumFraction - step.coefficientFraction);
    const drop = BigInt(fraction + step.offsetWidth - 1 - step.sumFraction);
    sum = (step.coefficients[segment]! << lift) + (product >> drop);
    fraction = step.sumFraction;
  }
  return sum;
}

/** The product, which has `plan.fractionWidth` bits after the point. */
export function evaluateConstantProduct(plan: ConstantProduct, input: bigint): bigint {
  let sum = 0n;
  for (const shift of plan.shifts) sum += input << BigInt(shift);
  for (const { low, width, entries } of plan.tables) {
    sum += entries[Number(BigInt.asUintN(width, input >> BigInt(low)))]!;
  }
  return sum;
}
