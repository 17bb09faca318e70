import { describe, expect, it } from 'vitest';
import { configOf, knownDecodes } from '../known-answers.testing.js';
import { ViterbiModel } from './model.js';

describe('known decodes', () => {
  it.each(knownDecodes)('$name', ({ params, input, bits, status }) => {
    const output = new ViterbiModel(configOf(params)).push(input);
    expect(output.bits.join('')).toBe(bits);
    expect(output.ends).toMatchObject([{ ...status, bits: bits.length }]);
  });
});
