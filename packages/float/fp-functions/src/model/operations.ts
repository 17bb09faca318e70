// One operation of each function that keeps no state, by the rules of IEEE 754.
import { wrapTo } from '@ip/common';
import { asBit, fixedToFloat, Flag, floatAdd, floatCompare, floatDivide } from '@ip/float';
import { floatFma, floatMultiply, floatReciprocal, floatSqrt, floatSubtract } from '@ip/float';
import { floatToFixed, floatToFloat, quietNanOf, roundToFormat, unpackFloat } from '@ip/float';
import { withSign, type Arithmetic, type Comparison, type Rounded } from '@ip/float';
import { pairwiseSum } from '@ip/matrix';
import type { PlainName } from '../functions.js';
import type { Computation } from '../params.js';

/** A bit pattern for each port of the function. */
export type Values = Readonly<Record<string, bigint>>;

/** `q`, and for two functions a second result. */
export type Outcome = Readonly<{ q: Rounded; r?: Rounded; s?: Rounded }>;

type Operation = (rules: Arithmetic, operands: Values, computation: Computation) => Outcome;
type Step = (rules: Arithmetic, a: bigint, b: bigint) => Rounded;

export const exact = (bits: bigint): Rounded => ({ bits, flags: 0 });

/** An operation on earlier results, which keeps their flags. */
export function chained(step: Step, rules: Arithmetic, x: Rounded, y: Rounded): Rounded {
  const { bits, flags } = step(rules, x.bits, y.bits);
  return { bits, flags: flags | x.flags | y.flags };
}

const onOperands =
  (operate: (rules: Arithmetic, ...operands: bigint[]) => Rounded): Operation =>
  (rules, { a, b, c }) => ({ q: operate(rules, a!, b!, c!) });

const addSub: Operation = (rules, operands, { selectPort }) => {
  const { a, b } = operands;
  if (selectPort === undefined) {
    return { q: floatAdd(rules, a!, b!), s: floatSubtract(rules, a!, b!) };
  }
  return { q: (operands[selectPort] === 1n ? floatAdd : floatSubtract)(rules, a!, b!) };
};

const complexMultiply: Operation = (rules, { a, b, c, d }) => ({
  q: chained(floatSubtract, rules, floatMultiply(rules, a!, c!), floatMultiply(rules, b!, d!)),
  r: chained(floatAdd, rules, floatMultiply(rules, a!, d!), floatMultiply(rules, b!, c!)),
});

const scalarProduct: Operation = (rules, operands, { dimension }) => ({
  q: pairwiseSum(
    dimension!,
    (at) => floatMultiply(rules, operands[`a${at}`]!, operands[`b${at}`]!),
    (x, y) => chained(floatAdd, rules, x, y),
  ),
});

const ldexp: Operation = (rules, { a, c }, { scaleWidth }) => {
  const value = unpackFloat(rules.format, a!, rules.subnormals);
  if (value.kind === 'infinite') return { q: exact(a!) };
  if (value.kind === 'nan') {
    return { q: { bits: quietNanOf(rules.format), flags: value.signaling ? Flag.invalid : 0 } };
  }
  const scale = Number(wrapTo({ width: scaleWidth!, signed: true }, c!));
  return { q: roundToFormat(rules, { ...value, exponent: value.exponent + scale }) };
};

const convert: Operation = (arithmetic, { a }, { source, target, saturate }) => {
  const rules = { ...arithmetic, saturate };
  if (source.kind === 'fixed') return { q: fixedToFloat({ ...rules, from: source.format }, a!) };
  if (target.kind === 'fixed') return { q: floatToFixed({ ...rules, to: target.format }, a!) };
  return { q: floatToFloat({ ...rules, to: target.format }, a!) };
};

/** minimumNumber or maximumNumber: a NaN loses to any number, and -0 is less than +0. */
const extreme =
  (winner: 'less' | 'greater'): Operation =>
  (rules, { a, b }) => {
    const { format, subnormals } = rules;
    const { order, flags } = floatCompare(rules, a!, b!);
    const [x, y] = [a!, b!].map((bits) => ({ bits, ...unpackFloat(format, bits, subnormals) }));
    const aWins = order === 'equal' ? x!.negative === (winner === 'less') : order === winner;
    const { kind, negative, bits } = aWins || y!.kind === 'nan' ? x! : y!;
    if (kind === 'nan') return { q: { bits: quietNanOf(format), flags } };
    return { q: { bits: kind === 'zero' ? withSign(format, negative, 0n) : bits, flags } };
  };

const relation =
  (...orders: Comparison['order'][]): Operation =>
  (rules, { a, b }, { signaling }) => {
    const { order, flags } = floatCompare({ ...rules, signaling }, a!, b!);
    return { q: { bits: asBit(orders.includes(order)), flags } };
  };

export const operations: Readonly<Record<PlainName, Operation>> = {
  add: onOperands(floatAdd),
  sub: onOperands(floatSubtract),
  addSub,
  multiply: onOperands(floatMultiply),
  divide: onOperands(floatDivide),
  reciprocal: onOperands(floatReciprocal),
  sqrt: onOperands(floatSqrt),
  ldexp,
  multiplyAdd: onOperands((rules, a, b, c) =>
    chained(floatAdd, rules, floatMultiply(rules, a, b), exact(c)),
  ),
  fma: onOperands(floatFma),
  complexMultiply,
  scalarProduct,
  fixedToFloat: convert,
  floatToFixed: convert,
  floatToFloat: convert,
  abs: onOperands(({ format }, a) => exact(withSign(format, false, a))),
  min: extreme('less'),
  max: extreme('greater'),
  lt: relation('less'),
  le: relation('less', 'equal'),
  eq: relation('equal'),
  gt: relation('greater'),
  ge: relation('greater', 'equal'),
  ne: relation('less', 'greater', 'unordered'),
};
