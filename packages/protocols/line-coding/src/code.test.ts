import { Random, range } from '@ip/common';
import { pack } from '@ip/hdl';
import { describe, expect, it } from 'vitest';
import { standardTable } from './answers.testing.js';
import * as lc from './index.js';
import { chunks, joined, through } from './rig.testing.js';

const { K, Encoder8b10b, Decoder8b10b, groupOf } = lc;
const legal = [...range(256), ...lc.specials];
const textOf = (group) => [...group.toString(2).padStart(10, '0')].reverse().join('');

describe('the 8b/10b model', () => {
  it("has the standard's table, with bit a lowest", () => {
    expect(standardTable).toHaveLength(268);
    for (const [name, byte, ...answers] of standardTable) {
      const character = lc.parseCharacter(name[0] === 'K' ? name : byte);
      const got = [false, true].flatMap((isPositive) => {
        const encoder = new Encoder8b10b(isPositive);
        const group = encoder.encode(character);
        expect(new Decoder8b10b(isPositive).decode(group)).toEqual({ character });
        return [textOf(group), encoder.isPositive ? '+' : '-'];
      });
      expect(got, name).toEqual(answers);
    }
    expect(new Encoder8b10b().encode(K.k28_5)).toBe(0x17c);
  });

  it('refuses other specials', () => {
    expect(() => new Encoder8b10b().encode(0x1f3)).toThrow('8b/10b has no character K19.7');
    expect(() => lc.characterOf(0x1f3)).toThrow('no character K19.7');
    expect(() => lc.parseCharacter('K19.7')).toThrow('one of the 12 specials');
  });

  it.each([false, true])('sorts all groups, from positive: %s', (isPositive) => {
    const errors = range(1024).map((group) => new Decoder8b10b(isPositive).decode(group).error);
    const count = (kind) => errors.filter((error) => error === kind).length;
    expect([undefined, 'disparity', 'code'].map(count)).toEqual([268, 196, 560]);
  });

  it.each([
    ['1010101011 0101010101 1110101010', '15 4a disparity', true],
    ['0011111010 0011111010', 'K28.5 disparity', true],
    ['1111111111 0000000000 1100000011', 'code code code', true],
    ['1100101000', 'code', false],
  ])('follows the disparity of %s', (groups, expected, isPositive) => {
    const decoder = new Decoder8b10b();
    const decoded = groups.split(' ').map((group) => decoder.decode(groupOf(group)));
    const names = decoded.map(({ character, error }) => error ?? lc.characterName(character));
    expect([names.join(' '), decoder.isPositive]).toEqual([expected, isPositive]);
  });

  it('makes no run over 5 bits, and no comma off the boundary', () => {
    const [random, encoder] = [new Random(1), new Encoder8b10b()];
    const usable = legal.filter((character) => character !== K.k28_7);
    const bits = range(20_000)
      .map(() => textOf(encoder.encode(random.pick(usable))))
      .join('');
    expect(bits).not.toMatch(/0{6}|1{6}/);
    const places = [...bits.matchAll(/(?=0011111|1100000)/g)].map(({ index }) => index % 10);
    expect(new Set(places)).toEqual(new Set([0]));
  });
});

describe.each([1, 2, 4])('8b/10b hardware with %i characters a clock', (count) => {
  it.each([false, true])('encodes all at both disparities, pipelined: %s', (pipelined) => {
    const encoder = new Encoder8b10b();
    const [characters, groups] = [[], []];
    const add = (character) => characters.push(character) && groups.push(encoder.encode(character));
    for (const isPositive of [false, true]) {
      for (const character of [...legal, 0, 0, 0]) {
        if (encoder.isPositive !== isPositive) add(K.k28_5);
        add(character);
      }
    }
    const rows = chunks(characters, count).map((word) => ({ word: joined(word, 9) }));
    const results = through({ word: 9 * count }, rows, pipelined ? 2 : 1, (m, { word }) => {
      const given = range(count).map((n) => word.slice(9 * n + 8, 9 * n).as(lc.character));
      return { bits: lc.encodeCharacters(m, 'encoder', given, { pipelined }) };
    });
    expect(results).toEqual(chunks(groups, count).map((word) => ({ bits: joined(word, 10) })));
  });

  it('decodes all 2048 inputs', () => {
    const groups = range(1024).flatMap((group) => [0, group, 0x155, 0x3ff, group]);
    const rows = chunks(groups, count).map((word) => ({ word: joined(word, 10) }));
    const results = through({ word: 10 * count }, rows, 1, (m, { word }) => {
      const decoded = lc.decodeGroups(m, 'decoder', word);
      const parts = decoded.map((each) =>
        pack([each.character, each.isCodeError, each.isDisparityError, each.isInvalid]),
      );
      return { all: pack(parts) };
    });
    const got = results.flatMap(({ all }) =>
      range(count).map((n) => Number((all >> BigInt(12 * n)) & 0xfffn)),
    );
    const decoder = new Decoder8b10b();
    const expected = groups.map((group) => {
      const { character, error } = decoder.decode(group);
      return character | ({ code: 0xa00, disparity: 0xc00 }[error] ?? 0);
    });
    expect(got.map((bits) => (bits & 0x200 ? bits & 0xe00 : bits))).toEqual(expected);
  });
});
