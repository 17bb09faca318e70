import { counter } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, select, struct, uint, vec, type Builder } from '@ip/hdl';
import { firstOf } from '@ip/rapidio';
import { isIdle, sign, type Sign } from './lane.js';

/** Four characters, and what was passed over to reach them. */
export const framed = struct({
  signs: vec(sign, 4),
  exists: bool,
  skipsIdles: bool,
  skipsOthers: bool,
});
export type Framed = typeof framed.zero;

/**
 * Cuts one lane's characters into columns. Idle runs have any length, so each delimiter sets where
 * columns begin; as a symbol is four characters long, a word of four holds at most one.
 */
export function frameSingleLane(m: Builder, signs: readonly Sign[]): Framed {
  const isWhole = counter(m, 'gathered', { modulus: 4 / signs.length }).isLast;
  const newestFirst = signs.toReversed();
  for (const n of range(8 - signs.length))
    newestFirst.push(m.delay(`past${n}`, newestFirst[n]!, { reset: sign.zero }));
  const window = newestFirst.toReversed();

  const [start, previous] = ['start', 'previous_start'].map((name) =>
    m.reg(name, uint(2), { reset: 0 }),
  );
  const delimiters = window.slice(4).map(({ kind }, n) => ({
    valid: kind.eq('delimiter'),
    payload: uint(2).of(n),
  }));
  m.when(isWhole, () => {
    start!.next(firstOf([...delimiters, { valid: bool.of(true), payload: start! }]));
    previous!.next(start!);
  });

  const skipped = range(3).map((n) => previous!.le(n).and(start!.gt(n)));
  return framed.of({
    signs: range(4).map((n) => select(start!, window.slice(n, n + 4))),
    exists: isWhole,
    skipsIdles: anyOf(skipped),
    skipsOthers: anyOf(skipped.map((isSkipped, n) => allOf([isSkipped, isIdle(window[n]!).not()]))),
  });
}
