import { range } from '@ip/common';
import { tcmBackEnd } from '@ip/trellis';
import { describe, expect, it } from 'vitest';
import { asPacket } from '../data.js';
import { decode } from '../decode.testing.js';
import { inFields } from '../fields.js';
import answers from '../known-answers.json' with { type: 'json' };
import { configOf, knownDecodes } from '../known-answers.testing.js';
import { doubleFedBits, doubleFeed } from './double-feed.js';
import { KernelSearch } from './kernel/kernel-search.js';
import { ViterbiModel } from './model.js';
import { PlainSearch } from './plain-search.js';
import { placesOf } from './search.js';

describe.each([
  ['the plain model', PlainSearch],
  ['the kernel', KernelSearch],
])('%s', (_, Search) => {
  it.each(knownDecodes)('decodes $name', ({ params, input, bits, status }) => {
    const output = new ViterbiModel(configOf(params), {}, Search).push(input);
    expect(output.bits.join('')).toBe(bits);
    expect(output.ends).toMatchObject([{ ...status, bits: bits.length }]);
  });

  it('decodes a known TCM block, with its uncoded bits', () => {
    const { branchMetrics, tr_init_state, sectors, ...known } = answers.tcmBlock;
    const config = configOf({ mode: 'tcm', softBits: 4, optimization: 'block' });
    const code = config.codes[0];
    const steps = inFields(config, code, { symbols: Int16Array.from(branchMetrics.flat()) });
    const packet = asPacket(steps, 4, {}, { state: tr_init_state });
    const { bits, ends } = new ViterbiModel(config, {}, Search).push(packet);

    const { normalizations, bestmet, bestadd } = known;
    expect(bits.join('')).toBe(known.output);
    expect(ends).toMatchObject([{ normalizations, bestmet, bestadd }]);
    expect(tcmBackEnd(code, bits, Uint8Array.from(sectors)).join('')).toBe(known.uncodedOutput);
  });
});

it('rotates the fields as the known table says', () => {
  for (const { N, state_node_sync, RR } of answers.nodeSync) {
    const [code] = configOf({ polynomials: ['171', '133', '165', '117'].slice(0, N) }).codes;
    const places = placesOf({ code, rotation: state_node_sync }, N);
    expect(range(N).map((fromLow) => N - places[N - 1 - fromLow])).toEqual(RR);
  }
});

it('loses by double feeding a block that the wrap decodes', () => {
  const { params, input, bits } = knownDecodes.at(-1);
  const config = configOf({ ...params, termination: 'terminated' });
  const fedTwice = doubleFedBits(decode(config, doubleFeed(input, 3)).bits);
  expect(fedTwice).toHaveLength(40);
  expect(fedTwice.join('')).not.toBe(bits);
});
