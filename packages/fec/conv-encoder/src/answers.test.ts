import { Random, range } from '@ip/common';
import { verify } from '@ip/core';
import { describe, expect, it } from 'vitest';
import { block, encoded, engines } from './encoder.testing.js';
import { convEncoder, misuse } from './index.js';
import answers from './known-answers.json' with { type: 'json' };

const named = (name) => answers.encode.find((known) => known.name === name);
const results = ({ blocks }) => blocks.map(({ sent, endState }) => [sent, endState]);
const expected = ({ output, endState }) => [output, endState];

function paramsOf({ name, constraintLength, polynomials, invert, puncture, termination }) {
  if (name.startsWith('preset ')) return convEncoder.preset(name.slice('preset '.length));
  return { constraintLength, polynomials, invert, puncture, termination };
}

describe.each(Object.keys(engines))('the %s', (engine) => {
  // Twice, so that the second block shows that the state and the pattern start afresh.
  it.each(answers.encode)('encodes $name', async (known) => {
    const found = await encoded(engine, paramsOf(known), [block(known.input), block(known.input)]);
    expect(results(found)).toEqual([expected(known), expected(known)]);
    expect(found.error).toBe(0);
  });

  it('streams a block that never ends', async () => {
    const { input, output } = named('preset ccsds-3/4');
    const chunks = input.match(/.{1,7}/g).map((part) => ({ ...block(part), last: false }));
    const found = await encoded(engine, convEncoder.preset('ccsds-3/4'), chunks);
    expect(found).toEqual({ blocks: [], unended: output, error: 0 });
  });

  it('restarts the pattern after a block that ends in the middle of it', async () => {
    const params = { constraintLength: 3, polynomials: [7, 5], puncture: ['11', '10'] };
    // The impulse response is 11 10 11, and the pattern drops the last bit of four.
    const found = await encoded(engine, params, [block('1'), block('1')]);
    expect(found.blocks.map(({ sent }) => sent)).toEqual(['11111', '11111']);
  });

  it('switches among eight code sets from block to block', async () => {
    const codeSets = ['gsm', 'is95-1/3', 'ieee80211a-3/4', 'umts-1/2'];
    codeSets.push('ieee80211a-2/3', 'is95-1/2', 'ieee80211a-1/2', 'umts-1/3');
    const order = [7, 0, 2, 4, 1, 6, 3, 5, 0];
    const knowns = order.map((set) => named(`preset ${codeSets[set]}`));
    const input = knowns.map((known, index) => block(known.input, order[index]));
    expect(results(await encoded(engine, { codeSets }, input))).toEqual(knowns.map(expected));
  });

  it('bites the tail of a short code beside a longer one', async () => {
    const knowns = [named('8-bit tail-biting block, one-sided taps'), named('preset lte')];
    const codeSets = [{ constraintLength: 4, polynomials: [13, 14] }, 'lte'];
    const input = knowns.map((known, set) => block(known.input, set));
    const found = await encoded(engine, { codeSets, termination: 'tailBiting' }, input);
    expect(results(found)).toEqual(knowns.map(expected));
  });

  it('maps a coded and an uncoded bit to 8-PSK', async () => {
    const { sentCoded, sentUncoded, points } = answers.tcm;
    const pairs = [...sentCoded].map((coded, step) => 2 * sentUncoded[step] + Number(coded));
    const params = { codeSets: ['lte', { mode: 'tcm' }], termination: 'truncated' };
    const [found] = (await encoded(engine, params, [block(pairs, 1)])).blocks;
    const labels = ['000', '001', '011', '010', '100', '101', '111', '110'];
    expect(found.points).toEqual(points);
    expect(found.sent).toBe(points.map((point) => labels[point]).join(''));
  });

  it.each([
    [5, true],
    [6, false],
    [40, false],
    [41, true],
    [200, true],
  ])('judges a tail-biting block of %i steps, and gets the next right', async (steps, isBad) => {
    const known = named('preset lte');
    const input = [block(known.input), block('1'.repeat(steps)), block(known.input)];
    const found = await encoded(engine, { ...paramsOf(known), maxBlock: 40 }, input);
    const between = isBad ? [] : [['111'.repeat(steps), 63]];
    expect(results(found)).toEqual([expected(known), ...between, expected(known)]);
    expect(found.error).toBe(isBad ? misuse.badLength : 0);
  });

  it('takes the first code set for one that it lacks', async () => {
    const known = named('preset gsm');
    const params = { codeSets: ['gsm', 'lte', 'ccsds'] };
    const found = await encoded(engine, params, [block(known.input, 3)]);
    expect([results(found), found.error]).toEqual([[expected(known)], misuse.badCodeSet]);
  });
});

it('has a known answer for every preset', () => {
  expect(convEncoder.presetNames.filter((name) => named(`preset ${name}`) === undefined)).toEqual(
    [],
  );
});

it.each(range(12))('agrees with its model on random parameters: %i', async (index) => {
  const params = convEncoder.declaration.bench.randomParams(new Random(100 + index));
  expect(await verify(convEncoder.configure(params), { stall: 0.4 })).toBeGreaterThan(100);
});
