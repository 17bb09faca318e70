import { quoted, Refusal } from '@ip/common';

/** A character is a number: its byte, plus this if it is special. */
export const specialFlag = 0x100;

/** The 12 special characters. Kx.y has the byte 32 y + x. */
export const K = {
  k28_0: 0x11c,
  k28_1: 0x13c,
  k28_2: 0x15c,
  k28_3: 0x17c,
  k28_4: 0x19c,
  k28_5: 0x1bc,
  k28_6: 0x1dc,
  k28_7: 0x1fc,
  k23_7: 0x1f7,
  k27_7: 0x1fb,
  k29_7: 0x1fd,
  k30_7: 0x1fe,
} as const;

export const specials: readonly number[] = Object.values(K);

/** As in `K28.5` or `4a`. */
export function characterName(character: number): string {
  if (character < specialFlag) return character.toString(16).padStart(2, '0');
  return `K${character & 31}.${(character >> 5) & 7}`;
}

export function parseCharacter(text: string): number {
  if (/^[\da-f]{2}$/i.test(text)) return parseInt(text, 16);
  const special = specials.find((each) => characterName(each) === text);
  if (special !== undefined) return special;
  throw new Refusal(`${quoted(text)} is neither two hex digits nor one of the 12 specials`);
}

/** A group or sub-block that is written in the order of the wire, as a number: first bit lowest. */
export function groupOf(bits: string): number {
  return parseInt([...bits].reverse().join(''), 2);
}

/** The sub-blocks `abcdei` at negative disparity, by the low five bits of the byte. */
export const sixes: readonly number[] = `
  100111 011101 101101 110001 110101 101001 011001 111000
  111001 100101 010101 110100 001101 101100 011100 010111
  011011 100011 010011 110010 001011 101010 011010 111010
  110011 100110 010110 110110 001110 101110 011110 101011`
  .trim()
  .split(/\s+/)
  .map(groupOf);

/** The sub-blocks `fghj` at negative disparity, by the top three bits. */
export const fours: readonly number[] = '1011 1001 0101 1100 1101 1010 0110 1110'
  .split(' ')
  .map(groupOf);

export const sixOfK28 = groupOf('001111');
export const alternateSeven = groupOf('0111');

/** The values of x whose Dx.7 takes the alternate form, at negative and at positive disparity. */
export const needAlternate: readonly (readonly number[])[] = [
  [17, 18, 20],
  [11, 13, 14],
];

/** Ones less zeros. */
export function excessOf(block: number, width: number): number {
  return 2 * block.toString(2).replaceAll('0', '').length - width;
}

/** The disparity that a sub-block leaves, true for positive; undefined if it changes nothing. */
export function disparityAfter(block: number, width: number): boolean | undefined {
  const [excess, lowHalf] = [excessOf(block, width), 2 ** (width / 2) - 1];
  if (excess !== 0) return excess > 0;
  if (block === lowHalf) return false;
  return block === lowHalf << (width / 2) ? true : undefined;
}

export const commas: readonly number[] = ['0011111', '1100000'].map(groupOf);
