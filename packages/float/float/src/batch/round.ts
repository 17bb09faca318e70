import { i32, i64, select, when, type I64, type Statement } from '@ip/wasm';
import { biasOf, Flag } from '../format.js';
import { int, lowBits, oneIf, type Element, type Scaled } from './element.js';

/** Where the leading one is put. The bit above it takes a carry. */
const top = 62;

/** What to add below the last place, so that cutting off there rounds. */
function incrementOf({ options }: Element, sign: I64, extraBits: number): I64 {
  switch (options.rounding) {
    case 'towardZero':
      return int(0);
    case 'down':
      return select(i64.eqz(sign), int(0), lowBits(extraBits));
    case 'up':
      return select(i64.eqz(sign), lowBits(extraBits), int(0));
    default:
      return int(1n << BigInt(extraBits - 1));
  }
}

/** Ends an element with a value whose top bit is clear, and whose lowest is sticky if inexact. */
export function giveRounded(
  element: Element,
  sign: I64,
  { significand, scale }: Scaled,
): Statement {
  const { format, subnormals, rounding } = element.options;
  const extraBits = top - format.mantissaWidth;
  const greatestExponent = 2 ** format.exponentWidth - 2;
  const [shift, exponent, increment] = [element.variable(), element.variable(), element.variable()];
  const [kept, underflow] = [element.variable(), element.variable()];

  const lost = i64.and(significand, lowBits(extraBits));
  const raised = i64.add(significand, increment);
  const roundedExponent = i64.add(exponent, i64.shrU(raised, int(top + 1)));
  const isTiny = i64.ltS(roundedExponent, int(1));
  const isTie = i64.eq(lost, int(1n << BigInt(extraBits - 1)));

  const overflowing = element.give(
    i64.or(sign, i64.sub(element.infinity, oneIf(i64.eqz(increment)))),
    Flag.overflow | Flag.inexact,
  );
  const flushing = when(isTiny, element.give(sign, Flag.underflow | Flag.inexact));
  const denormalising = when(i64.ltS(exponent, int(1)), [
    underflow.set(select(isTiny, int(Flag.underflow), int(0))),
    element.shiftSticky(significand, i64.sub(int(1), exponent)),
    exponent.set(int(1)),
  ]);

  return [
    shift.set(i64.sub(i64.clz(significand), int(63 - top))),
    significand.set(i64.shl(significand, shift)),
    exponent.set(i64.add(i64.sub(scale, shift), int(top + biasOf(format)))),
    increment.set(incrementOf(element, sign, extraBits)),
    underflow.set(int(0)),
    when(i64.geU(i64.sub(exponent, int(1)), int(greatestExponent - 1)), [
      when(i64.gtS(roundedExponent, int(greatestExponent)), overflowing),
      subnormals === 'flush' ? flushing : denormalising,
    ]),
    kept.set(i64.shrU(raised, int(extraBits))),
    rounding === 'nearestEven' ? kept.set(i64.and(kept, i64.xor(oneIf(isTie), int(-1)))) : [],
    // The leading one, and any carry, add to the exponent.
    kept.set(i64.add(kept, i64.shl(i64.sub(exponent, int(1)), int(format.mantissaWidth)))),
    element.give(
      i64.or(sign, kept),
      select(i64.eqz(lost), i32.const(0), i32.or(i32.wrapI64(underflow), i32.const(Flag.inexact))),
    ),
  ];
}
