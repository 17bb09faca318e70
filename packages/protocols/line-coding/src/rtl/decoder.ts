import { range } from '@ip/common';
import { bool, mux, pack, struct, uint } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import { alternateSeven, disparityAfter, fours, groupOf } from '../characters.js';
import { needAlternate, sixes, sixOfK28 } from '../characters.js';
import { character, lookUp, type Character } from './character.js';

export interface DecodedCharacter {
  /** It means nothing after a code error. */
  readonly character: Character;
  readonly isCodeError: Bool;
  /** The group is valid only at the other disparity. */
  readonly isDisparityError: Bool;
  /** Either error. It costs less logic than the two apart. */
  readonly isInvalid: Bool;
}

type Facts = Struct<
  { value: UInt } & Record<'fitsNegative' | 'fitsPositive' | 'raises' | 'lowers', Bool>
>;

/** What a sub-block means, given the codes at negative disparity and the value of each. */
function factsOf(block: UInt, codes: ReadonlyMap<number, number>): Facts {
  const { width } = block;
  const flags = { fitsNegative: bool, fitsPositive: bool, raises: bool, lowers: bool };
  return lookUp(block, struct({ value: uint(width - 1), ...flags }), (bits) => {
    const after = disparityAfter(bits, width);
    const fromPositive = after === undefined ? bits : bits ^ (2 ** width - 1);
    return {
      value: codes.get(bits) ?? codes.get(fromPositive) ?? 0,
      fitsNegative: codes.has(bits),
      fitsPositive: codes.has(fromPositive),
      raises: after === true,
      lowers: after === false,
    };
  });
}

const after = ({ raises, lowers }: Facts, isPositive: Bool): Bool =>
  raises.or(isPositive.and(lowers.not()));

const fits = (facts: Facts, isPositive: Bool): Bool =>
  mux(isPositive, facts.fitsPositive, facts.fitsNegative);

function codesOf(table: readonly number[], extra: [number, number]): Map<number, number> {
  return new Map([...table.map((code, value) => [code, value] as const), extra]);
}

function decodeGroup(m: Builder, group: UInt, isPositive: Bool): [DecodedCharacter, Bool] {
  const [head, tail] = [group.slice(5, 0), group.slice(9, 6)];
  const { six, four } = m.named({
    six: factsOf(head, codesOf(sixes, [sixOfK28, 28])),
    four: factsOf(tail, codesOf(fours, [alternateSeven, 7])),
  });
  const isAmong = (codes: readonly number[]): Bool =>
    lookUp(head, bool, (bits) => codes.includes(bits));
  const bothForms = (code: number): number[] => [code, code ^ 63];
  const isK28 = m.name('is_k28', isAmong(bothForms(sixOfK28)));
  const mayBeSpecial = isAmong([23, 27, 29, 30].flatMap((x) => bothForms(sixes[x]!)));

  // Each Dx.7 and Kx.7 may have only one of its two tails.
  const isAlternate = tail.eq(alternateSeven).or(tail.eq(alternateSeven ^ 15));
  const isPrimary = tail.eq(fours[7]!).or(tail.eq(fours[7]! ^ 15));
  const [ifNegative, ifPositive] = needAlternate.map((xs) => isAmong(xs.map((x) => sixes[x]!)));
  const needsAlternate = isK28.or(mux(tail.bit(1), ifNegative!, ifPositive!));
  const hasWrongSeven = m.name(
    'has_wrong_seven',
    mux(needsAlternate, isPrimary, isAlternate.and(mayBeSpecial.not())),
  );
  const isValidAt = (disparity: Bool): Bool =>
    fits(six, disparity)
      .and(fits(four, after(six, disparity)))
      .and(hasWrongSeven.not());

  const isSwapped = head.eq(groupOf('110000')).and(four.raises.or(four.lowers).not());
  const fresh = character.of({
    byte: pack([six.value, mux(isSwapped, four.value.not(), four.value)]),
    isSpecial: isK28.or(isAlternate.and(mayBeSpecial)),
  });
  const isKnown = isValidAt(bool.of(false)).or(isValidAt(bool.of(true)));
  const isInvalid = m.delay('is_invalid', isValidAt(isPositive).not());
  const isCodeError = m.delay('is_code_error', isKnown.not());
  const isDisparityError = isInvalid.and(isCodeError.not());
  return [
    { character: m.delay('character', fresh), isCodeError, isDisparityError, isInvalid },
    m.name('leaves_positive', after(four, after(six, isPositive))),
  ];
}

/**
 * The characters of aligned groups, the first in the low bits, one clock later. The disparity is
 * negative after reset, and then follows the bits received, valid or not.
 */
export function decodeGroups(m: Builder, name: string, bits: UInt): DecodedCharacter[] {
  if (bits.width % 10 !== 0)
    throw new RangeError(`${name}: ${bits.width} bits are no whole groups`);
  const scope = m.scope(name);
  const disparity = scope.reg('is_positive', bool, { reset: false });
  let isPositive: Bool = disparity;
  const decoded = range(bits.width / 10).map((index) => {
    const group = bits.slice(10 * index + 9, 10 * index);
    const [result, next] = decodeGroup(scope.scope(`group${index}`), group, isPositive);
    isPositive = next;
    return result;
  });
  disparity.next(isPositive);
  return decoded;
}
