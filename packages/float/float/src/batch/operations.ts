import { ceilDiv, range } from '@ip/common';
import { f64, i32, i64, select, when, whileLoop } from '@ip/wasm';
import type { I64, Local, Statement } from '@ip/wasm';
import { Flag } from '../format.js';
import { int, lowBits, oneIf, type Element } from './element.js';
import { giveRounded } from './round.js';

type Operand = Local<'i64'>;

const isNotZero = (value: I64): I64 => oneIf(i64.ne(value, int(0)));

function add(element: Element, a: Operand, b: Operand): Statement {
  const [larger, smaller, negate] = [element.variable(), element.variable(), element.variable()];
  const [x, y] = [element.scaled(), element.scaled()];
  const signsDiffer = isNotZero(element.signOf(i64.xor(a, b)));
  const cancelled = element.options.rounding === 'down' ? element.signBit : int(0);
  const guardBits = int(61 - element.mantissaWidth);

  return [
    // Which is larger, and whether the signs differ, are as good as random: so no branch.
    larger.set(select(i64.gtU(element.magnitudeOf(a), element.magnitudeOf(b)), a, b)),
    smaller.set(i64.xor(larger, i64.xor(a, b))),
    negate.set(i64.sub(int(0), signsDiffer)),
    when(i32.or(element.isSpecial(a), element.isSpecial(b)), [
      element.giveNanAmong(a, b),
      when(i32.and(element.isInfinite(smaller), i32.wrapI64(negate)), element.giveInvalid()),
      when(i32.eqz(element.isZero(larger)), element.give(larger)),
      element.give(select(i64.eqz(negate), element.signOf(a), cancelled)),
    ]),
    element.unpack(larger, x),
    element.unpack(smaller, y),
    y.significand.set(i64.shl(y.significand, guardBits)),
    element.shiftSticky(y.significand, i64.sub(x.scale, y.scale)),
    y.significand.set(i64.sub(i64.xor(y.significand, negate), negate)),
    x.significand.set(i64.add(i64.shl(x.significand, guardBits), y.significand)),
    x.scale.set(i64.sub(x.scale, guardBits)),
    when(i64.eqz(x.significand), element.give(cancelled)),
    giveRounded(element, element.signOf(larger), x),
  ];
}

function subtract(element: Element, a: Operand, b: Operand): Statement {
  return [b.set(i64.xor(b, element.signBit)), add(element, a, b)];
}

/** The product without its `dropped` lowest bits, which leave a sticky one. */
function stickyProduct(a: Operand, b: Operand, dropped: number): I64 {
  const low = i64.mul(a, b);
  if (dropped === 0) return low;
  const upper = (value: I64): I64 => i64.shrU(value, int(32));
  const lower = (value: I64): I64 => i64.and(value, lowBits(32));
  const crossed = i64.add(i64.mul(upper(a), lower(b)), i64.mul(lower(a), upper(b)));
  const middle = i64.add(crossed, upper(i64.mul(lower(a), lower(b))));
  const high = i64.add(i64.mul(upper(a), upper(b)), upper(middle));
  const kept = i64.or(i64.shl(high, int(64 - dropped)), i64.shrU(low, int(dropped)));
  return i64.or(kept, isNotZero(i64.and(low, lowBits(dropped))));
}

function multiply(element: Element, a: Operand, b: Operand): Statement {
  const [x, y] = [element.scaled(), element.scaled()];
  const sign = element.signOf(i64.xor(a, b));
  const hasZero = i32.or(element.isZero(a), element.isZero(b));
  const hasInfinity = i32.or(element.isInfinite(a), element.isInfinite(b));
  const dropped = Math.max(0, 2 * (element.mantissaWidth + 1) - 63);

  return [
    when(i32.or(element.isSpecial(a), element.isSpecial(b)), [
      element.giveNanAmong(a, b),
      when(i32.and(hasZero, hasInfinity), element.giveInvalid()),
      element.give(select(hasZero, sign, i64.or(sign, element.infinity))),
    ]),
    element.unpack(a, x),
    element.unpack(b, y),
    x.significand.set(stickyProduct(x.significand, y.significand, dropped)),
    x.scale.set(i64.add(i64.add(x.scale, y.scale), int(dropped))),
    giveRounded(element, sign, x),
  ];
}

function divide(element: Element, a: Operand, b: Operand): Statement {
  const [x, y, quotient] = [element.scaled(), element.scaled(), element.scaled()];
  const digit = element.variable();
  const sign = element.signOf(i64.xor(a, b));

  // Long division, with digits as wide as a word allows, to two bits past the last place.
  const steps = ceilDiv(element.mantissaWidth + 3, 63 - element.mantissaWidth);
  const digitBits = ceilDiv(element.mantissaWidth + 3, steps);
  const remainder = x.significand;
  const step = [
    remainder.set(i64.shl(remainder, int(digitBits))),
    digit.set(i64.divU(remainder, y.significand)),
    remainder.set(i64.sub(remainder, i64.mul(digit, y.significand))),
    quotient.significand.set(i64.add(i64.shl(quotient.significand, int(digitBits)), digit)),
  ];

  return [
    when(i32.or(element.isSpecial(a), element.isSpecial(b)), [
      element.giveNanAmong(a, b),
      when(i32.and(element.isZero(a), element.isZero(b)), element.giveInvalid()),
      when(i32.and(element.isInfinite(a), element.isInfinite(b)), element.giveInvalid()),
      when(element.isInfinite(a), element.give(i64.or(sign, element.infinity))),
      when(element.isZero(b), element.give(i64.or(sign, element.infinity), Flag.divideByZero)),
      element.give(sign),
    ]),
    element.unpack(a, x),
    element.unpack(b, y),
    quotient.significand.set(int(0)),
    range(steps).map(() => step),
    quotient.significand.set(i64.or(quotient.significand, isNotZero(remainder))),
    quotient.scale.set(i64.sub(i64.sub(x.scale, y.scale), int(steps * digitBits))),
    giveRounded(element, sign, quotient),
  ];
}

function sqrt(element: Element, a: Operand): Statement {
  const x = element.scaled();
  const [root, remainder] = [element.variable(), element.variable()];
  const addedBits = element.mantissaWidth + 4;
  const oddness = i64.and(x.scale, int(1));
  const nextOdd = i64.add(i64.add(root, root), int(1));
  const radicand = f64.mul(f64.convertI64S(x.significand), f64.const(2 ** addedBits));

  return [
    when(i32.or(element.isSpecial(a), i64.ne(element.signOf(a), int(0))), [
      element.giveNanAmong(a),
      when(element.isZero(a), element.give(element.signOf(a))),
      when(i64.eq(a, element.infinity), element.give(a)),
      element.giveInvalid(),
    ]),
    element.unpack(a, x),
    x.scale.set(i64.sub(x.scale, int(addedBits))),
    x.significand.set(i64.shl(x.significand, oddness)),
    // The guess is a few units off at most, so the remainder is exact even though squares wrap.
    root.set(i64.truncF64S(f64.sqrt(radicand))),
    remainder.set(i64.sub(i64.shl(x.significand, int(addedBits)), i64.mul(root, root))),
    whileLoop(i64.ltS(remainder, int(0)), [
      root.set(i64.sub(root, int(1))),
      remainder.set(i64.add(remainder, nextOdd)),
    ]),
    whileLoop(i64.geS(remainder, nextOdd), [
      remainder.set(i64.sub(remainder, nextOdd)),
      root.set(i64.add(root, int(1))),
    ]),
    x.significand.set(i64.or(root, isNotZero(remainder))),
    x.scale.set(i64.shrS(x.scale, int(1))),
    giveRounded(element, int(0), x),
  ];
}

export const operations = { add, subtract, multiply, divide, sqrt };

export type BatchOperation = keyof typeof operations;
