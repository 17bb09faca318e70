import { range, Refusal } from '@ip/common';
import { bool, select, struct, uint } from '@ip/hdl';
import type { Bool, Signal, Struct, Type, UInt, Value } from '@ip/hdl';
import { characterName, specialFlag, specials } from '../characters.js';

/** Its bits are the number that the models use. */
export const character = struct({ byte: uint(8), isSpecial: bool });
export type Character = Struct<{ byte: UInt; isSpecial: Bool }>;

export function characterOf(code: number): Character {
  if (code >= specialFlag && !specials.includes(code)) {
    throw new Refusal(`8b/10b has no character ${characterName(code)}`);
  }
  return uint(9).of(code).as(character);
}

export function dataCharacter(byte: Value<UInt>): Character {
  return character.of({ byte, isSpecial: false });
}

export function isCharacter(given: Character, code: number): Bool {
  return given.eq(characterOf(code));
}

/** A function of a few bits, as a table. */
export function lookUp<S extends Signal>(
  index: UInt,
  type: Type<S>,
  entry: (index: number) => Value<S>,
): S {
  return select(
    index,
    range(2 ** index.width).map((each) => type.of(entry(each))),
  );
}
