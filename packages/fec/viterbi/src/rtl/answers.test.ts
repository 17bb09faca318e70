import { describe, expect, it } from 'vitest';
import { quietClocks } from '../bench/drive.js';
import { knownDecodes } from '../known-answers.testing.js';
import { Pins } from './pins.testing.js';

describe('known decodes at the pins', () => {
  it.each(knownDecodes)('$name', ({ params, input, bits, status }) => {
    const pins = new Pins(params);
    const result = pins.send([input], { quiet: quietClocks(pins.config) });
    expect(result.bits.join('')).toBe(bits);
    const onPorts = Object.entries(status).filter(([port]) => pins.outputs.includes(port));
    expect(result.last).toMatchObject({ ...Object.fromEntries(onPorts), error: 0 });
  });
});
