// Operations on values of any number of words. For one word, each folds to its one instruction.
import { range } from '@ip/common';
import type { WordGraph } from './word-graph.js';
import { limbWidth, type Limbs, type Word } from './word.js';

/** A value of `width` bits in `count` words, with its sign or zeros in place of junk. */
export function extend(
  words: WordGraph,
  limbs: Limbs,
  { width, signed, count = limbs.length }: { width: number; signed: boolean; count?: number },
): Limbs {
  const clean = limbs.map((limb, index) => words.extend(limb, limbWidth(width, index), signed));
  if (count === clean.length) return clean;
  const fill = signed ? words.binary('shrS', clean.at(-1)!, 63) : words.zero;
  return range(count).map((index) => clean[index] ?? fill);
}

export function addOrSubtract(words: WordGraph, op: 'add' | 'sub', a: Limbs, b: Limbs): Limbs {
  const wrapped = (before: Word, after: Word): Word =>
    op === 'add' ? words.binary('ltU', after, before) : words.binary('ltU', before, after);

  let carry = words.zero;
  return a.map((limb, index) => {
    const partial = words.binary(op, limb, b[index]!);
    const total = words.binary(op, partial, carry);
    if (index < a.length - 1) {
      carry = words.binary('or', wrapped(limb, partial), wrapped(partial, total));
    }
    return total;
  });
}

/** The low words of a product, from factors that are extended to as many. */
export function multiply(words: WordGraph, a: Limbs, b: Limbs): Limbs {
  if (a.length === 1) return [words.binary('mul', a[0]!, b[0]!)];

  // There is no instruction for the high half of a product, so digits have 32 bits.
  const halves = (word: Word): [Word, Word] => [
    words.extend(word, 32, false),
    word.unsignedBits <= 32 ? words.zero : words.binary('shrU', word, 32),
  ];
  const multipliers = b.flatMap(halves);
  const digits = multipliers.map(() => words.zero);
  a.flatMap(halves).forEach((digit, row) => {
    let carry = words.zero;
    for (let place = row; place < digits.length; place++) {
      const product = words.binary('mul', digit, multipliers[place - row]!);
      const sum = words.binary('add', words.binary('add', product, digits[place]!), carry);
      [digits[place], carry] = halves(sum);
    }
  });
  return a.map((_, limb) =>
    words.binary('or', digits[2 * limb]!, words.binary('shl', digits[2 * limb + 1]!, 32)),
  );
}

/** Of values that are extended alike. */
export function equal(words: WordGraph, a: Limbs, b: Limbs): Word {
  const matches = a.map((limb, index) => words.binary('eq', limb, b[index]!));
  return matches.reduce((all, match) => words.binary('and', all, match));
}

/** Of extended values. */
export function less(words: WordGraph, a: Limbs, b: Limbs, signed: boolean): Word {
  let result: Word | undefined;
  a.forEach((limb, index) => {
    const isLess = words.binary(signed && index === a.length - 1 ? 'ltS' : 'ltU', limb, b[index]!);
    result = result ? words.mux(words.binary('eq', limb, b[index]!), result, isLess) : isLess;
  });
  return result!;
}

/** Whether an extended, unsigned value is less than `limit`. */
export function isBelow(words: WordGraph, [low, ...high]: Limbs, limit: number): Word {
  const isShort = words.binary('eq', words.fold('or', high), 0);
  return words.binary('and', words.binary('ltU', low!, limit), isShort);
}

/** By an extended amount. A value that is shifted right must be extended too. */
export function shift(
  words: WordGraph,
  op: 'shl' | 'shrS' | 'shrU',
  value: Limbs,
  amount: Limbs,
): Limbs {
  const count = amount[0]!;
  const isLeft = op === 'shl';
  const from = isLeft ? -1 : 1;
  const fill = op === 'shrS' ? words.binary('shrS', value.at(-1)!, 63) : words.zero;

  let limbs = value;
  for (let stage = 0; 2 ** stage < value.length; stage++) {
    const moves = words.bit(count, 6 + stage);
    limbs = limbs.map((limb, at, all) =>
      words.mux(moves, all[at + from * 2 ** stage] ?? fill, limb),
    );
  }

  const [forth, back] = isLeft ? (['shl', 'shrU'] as const) : (['shrU', 'shl'] as const);
  const isInRange = isBelow(words, amount, 64 * value.length);
  return limbs.map((limb, at) => {
    const neighbour = limbs[at + from];
    if (neighbour === undefined) return words.mux(isInRange, words.binary(op, limb, count), fill);
    // In two steps, since a count of 64 would wrap to 0.
    const rest = words.binary('xor', count, 63);
    const entering = words.binary(back, words.binary(back, neighbour, 1), rest);
    return words.mux(
      isInRange,
      words.binary('or', words.binary(forth, limb, count), entering),
      fill,
    );
  });
}
