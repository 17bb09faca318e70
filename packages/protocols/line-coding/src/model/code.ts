import { range, Refusal } from '@ip/common';
import { alternateSeven, characterName, disparityAfter, fours } from '../characters.js';
import { needAlternate, sixes, sixOfK28, specialFlag, specials } from '../characters.js';

function atDisparity(block: number, width: number, isPositive: boolean): number {
  const hasTwoForms = disparityAfter(block, width) !== undefined;
  return isPositive && hasTwoForms ? block ^ (2 ** width - 1) : block;
}

function encoded(character: number, isPositive: boolean): number {
  const [x, y, isSpecial] = [character & 31, (character >> 5) & 7, character >= specialFlag];
  if (isSpecial && isPositive) return encoded(character, false) ^ 0x3ff;
  const six = atDisparity(isSpecial && x === 28 ? sixOfK28 : sixes[x]!, 6, isPositive);
  const between = disparityAfter(six, 6) ?? isPositive;
  const isAlternate = y === 7 && (isSpecial || needAlternate[Number(between)]!.includes(x));
  return six | (atDisparity(isAlternate ? alternateSeven : fours[y]!, 4, between) << 6);
}

/** Each is indexed by the disparity, 1 for positive. */
interface Tables {
  readonly groups: Int16Array[];
  readonly characters: Int16Array[];
  readonly leavesPositive: boolean[][];
}

function makeTables(): Tables {
  const [groups, characters] = [512, 1024].map((size) =>
    range(2).map(() => new Int16Array(size).fill(-1)),
  ) as [Int16Array[], Int16Array[]];
  const leavesPositive = [false, true].map((isPositive, side) => {
    for (const character of [...range(256), ...specials]) {
      const group = encoded(character, isPositive);
      groups[side]![character] = group;
      characters[side]![group] = character;
    }
    return range(1024).map(
      (group) => disparityAfter(group >> 6, 4) ?? disparityAfter(group & 63, 6) ?? isPositive,
    );
  });
  return { groups, characters, leavesPositive };
}

let tables: Tables | undefined;

export class Encoder8b10b {
  private readonly tables = (tables ??= makeTables());

  constructor(public isPositive = false) {}

  /** The character's group, with bit `a` lowest. */
  encode(character: number): number {
    const side = Number(this.isPositive);
    const group = this.tables.groups[side]![character] ?? -1;
    if (group < 0) {
      const name = character >> 8 === 1 ? characterName(character) : character;
      throw new Refusal(`8b/10b has no character ${name}`);
    }
    this.isPositive = this.tables.leavesPositive[side]![group]!;
    return group;
  }
}

export interface DecodedGroup {
  /** After a disparity error, what the group means at the other disparity; after a code error, 0. */
  readonly character: number;
  readonly error?: 'code' | 'disparity';
}

/** Its disparity follows the bits received, valid or not. */
export class Decoder8b10b {
  private readonly tables = (tables ??= makeTables());

  constructor(public isPositive = false) {}

  decode(group: number): DecodedGroup {
    const { characters, leavesPositive } = this.tables;
    const side = Number(this.isPositive);
    const character = characters[side]![group];
    if (character === undefined) throw new Refusal(`${group} is no group of 10 bits`);
    this.isPositive = leavesPositive[side]![group]!;
    if (character >= 0) return { character };
    const other = characters[1 - side]![group]!;
    return other >= 0 ? { character: other, error: 'disparity' } : { character: 0, error: 'code' };
  }
}
