// The logic of each function that is one pipeline, by the rules of IEEE 754.
import { bitsFor } from '@ip/common';
import { Bounded, classify, compareCircuit, divideCircuit, fixedToFloatCircuit } from '@ip/float';
import { floatToFixedCircuit, floatToFloatCircuit, fmaCircuit, quietNanOf } from '@ip/float';
import { reciprocalCircuit, roundCircuit, sqrtCircuit, unpackNormalized } from '@ip/float';
import type { CircuitOptions, CompareResult } from '@ip/float';
import { concat, mux, sint, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { PlainName } from '../functions.js';
import type { Computation } from '../params.js';
import { flagged, onlyInvalid, product, sum, unflagged, type Flagged } from './steps.js';

export type Inputs = Readonly<Record<string, UInt>>;
export type Results = Readonly<{ q: Flagged; r?: Flagged; s?: Flagged }>;

type Circuit = (
  m: Builder,
  options: CircuitOptions,
  inputs: Inputs,
  computation: Computation,
) => Results;

const termsOf = ({ a, b }: Inputs): [Flagged, Flagged] => [unflagged(a!), unflagged(b!)];

const addSub: Circuit = (m, options, inputs, { selectPort }) => {
  const terms = termsOf(inputs);
  if (selectPort !== undefined) return { q: sum(m, options, terms, inputs[selectPort]!.msb.not()) };
  return {
    q: sum(m.scope('plus'), options, terms),
    s: sum(m.scope('minus'), options, terms, true),
  };
};

const multiplyAdd: Circuit = (m, options, { a, b, c }) => {
  const ab = product(m.scope('ab'), options, a!, b!);
  return { q: sum(m.scope('add'), options, [ab, unflagged(c!)]) };
};

const complexMultiply: Circuit = (m, options, inputs) => {
  const times = (x: string, y: string): Flagged =>
    product(m.scope(x + y), options, inputs[x]!, inputs[y]!);
  return {
    q: sum(m.scope('real'), options, [times('a', 'c'), times('b', 'd')], true),
    r: sum(m.scope('imaginary'), options, [times('a', 'd'), times('b', 'c')]),
  };
};

const ldexp: Circuit = (m, options, { a, c }) => {
  const { exponentWidth, mantissaWidth } = options.format;
  // A scale of this size takes every number out of range, so a larger one does the same.
  const reach = BigInt(2 ** exponentWidth + mantissaWidth + 1);
  const width = Math.min(c!.width, bitsFor(reach, true));
  const scale = m.name('scale', c!.as(sint(c!.width)).saturate(width));

  const value = unpackNormalized(m.scope('a'), options, a!);
  const exponent = value.exponent.plus(new Bounded(scale)).named(m, 'exponent');
  return {
    q: flagged(roundCircuit(m, options, { ...value, exponent, invalid: value.isSignaling })),
  };
};

const convert: Circuit = (m, rules, { a }, { source, target, saturate = false }) => {
  const options = { ...rules, saturate };
  if (source.kind === 'fixed') {
    return { q: flagged(fixedToFloatCircuit(m, { ...options, from: source.format }, a!)) };
  }
  if (target.kind === 'float') {
    return { q: flagged(floatToFloatCircuit(m, { ...options, to: target.format }, a!)) };
  }
  const { bits, invalid, inexact } = floatToFixedCircuit(m, { ...options, to: target.format }, a!);
  return { q: { bits, flags: concat(invalid, uint(3).zero, inexact) } };
};

const sizeOf = (bits: UInt): UInt => bits.truncate(bits.width - 1);

/** Signs and sizes give a total order, in which -0 is below +0. */
const extreme =
  (takesLarger: boolean): Circuit =>
  (m, options, { a, b }) => {
    const [x, y] = [classify(m.scope('a'), options, a!), classify(m.scope('b'), options, b!)];
    const isSmaller = m.name('isSmaller', sizeOf(a!).lt(sizeOf(b!)));
    const isBelow = m.name('isBelow', mux(x.sign.xor(y.sign), x.sign, isSmaller.xor(x.sign)));
    const takesA = m.name('takesA', y.isNan.or(x.isNan.not().and(isBelow.xor(takesLarger))));
    const { chosen, isFlushed, hasNoNumber } = m.named({
      chosen: mux(takesA, a!, b!),
      isFlushed: mux(takesA, x.isZero, y.isZero).and(options.subnormals === 'flush'),
      hasNoNumber: x.isNan.and(y.isNan),
    });
    const { mantissaWidth } = options.format;
    const number = concat(
      chosen.shr(mantissaWidth),
      mux(isFlushed, 0, chosen.truncate(mantissaWidth)),
    );
    const bits = mux(hasNoNumber, quietNanOf(options.format), number);
    return { q: onlyInvalid(bits, x.isSignaling.or(y.isSignaling)) };
  };

const relation =
  (holds: (order: CompareResult) => Bool): Circuit =>
  (m, options, { a, b }, { signaling = false }) => {
    const order = compareCircuit(m, { ...options, signaling }, a!, b!);
    return { q: onlyInvalid(holds(order).bits, order.invalid) };
  };

const byProducts = { architecture: 'multiplier', optimize: 'speed' } as const;

export const circuits: Readonly<Record<Exclude<PlainName, 'scalarProduct'>, Circuit>> = {
  add: (m, options, inputs) => ({ q: sum(m, options, termsOf(inputs)) }),
  sub: (m, options, inputs) => ({ q: sum(m, options, termsOf(inputs), true) }),
  addSub,
  multiply: (m, options, { a, b }) => ({ q: product(m, options, a!, b!) }),
  divide: (m, options, { a, b }) => ({
    q: flagged(divideCircuit(m, { ...options, ...byProducts }, a!, b!)),
  }),
  reciprocal: (m, options, { a }) => ({ q: flagged(reciprocalCircuit(m, options, a!)) }),
  sqrt: (m, options, { a }) => ({ q: flagged(sqrtCircuit(m, options, a!)) }),
  ldexp,
  multiplyAdd,
  fma: (m, options, { a, b, c }) => ({ q: flagged(fmaCircuit(m, options, a!, b!, c!)) }),
  complexMultiply,
  fixedToFloat: convert,
  floatToFixed: convert,
  floatToFloat: convert,
  abs: (_m, _options, { a }) => ({ q: unflagged(sizeOf(a!).extend(a!)) }),
  min: extreme(false),
  max: extreme(true),
  lt: relation(({ less }) => less),
  le: relation(({ less, equal }) => less.or(equal)),
  eq: relation(({ equal }) => equal),
  gt: relation(({ greater }) => greater),
  ge: relation(({ greater, equal }) => greater.or(equal)),
  ne: relation(({ equal }) => equal.not()),
};
