import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fragmentOf, maxLinkLength, readFragment } from './link.js';

const text = fc.string({ unit: 'grapheme' });
const setting = fc.oneof(
  fc.record({ text }),
  fc.record({ file: text, bytes: fc.uint8Array() }),
  fc.record({ value: fc.array(fc.integer()) }),
);

it('brings any configuration back from an address', () => {
  const settings = fc.array(fc.tuple(fc.stringMatching(/^[a-z]{1,5}$/), setting));
  const property = fc.property(
    fc.option(text, { nil: undefined }),
    settings,
    text,
    (preset, pairs, name) => {
      const given = {
        choices: { preset, settings: new Map(pairs) },
        output: { name, lang: 'vhdl' },
      };
      const { hash } = new URL(`http://localhost/#${fragmentOf(given)}`);
      expect(readFragment(hash.slice(1))).toEqual({ ...given, faults: [] });
    },
  );
  fc.assert(property, { seed: 1 });
});

it('keeps a link readable', () => {
  const settings = new Map([
    ['puncture', { text: '3/4' }],
    ['polynomials', { text: '171,133' }],
  ]);
  expect(fragmentOf({ choices: { preset: 'gsm', settings }, output: {} })).toBe(
    'preset=gsm&puncture=3/4&polynomials=171,133',
  );
});

it('names each part that it cannot read, and keeps the rest', () => {
  const { choices, faults } = readFragment('a@x.txt=9.MSAy&b:json=[1,&out.lang=c&bus=x&c=2');
  expect([...choices.settings]).toEqual([['c', { text: '2' }]]);
  expect(faults).toEqual([
    'In the link, "a@x.txt" is damaged or cut short, so it was left out.',
    'In the link, "b:json" is damaged or cut short, so it was left out.',
    'In the link, "out.lang" is "c", not one of verilog, vhdl, so it was left out.',
    'In the link, "bus" is "x", not one of native, axi, so it was left out.',
  ]);
});

it("takes a heading's anchor for no configuration, and makes no link that is too long", () => {
  expect(readFragment('all-ports').choices.settings.size).toBe(0);
  const settings = new Map([['taps', { file: 'a', bytes: new Uint8Array(0.8 * maxLinkLength) }]]);
  expect(fragmentOf({ choices: { settings }, output: {} })).toBeUndefined();
});
