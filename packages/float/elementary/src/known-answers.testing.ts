import { f32, f64 } from '@ip/float';
import { expect } from 'vitest';
import { elementaryFunctions } from './functions.js';
import { simulated } from './judge.testing.js';

/**
 * Checks model and circuit against `{ f32: lines, f64: lines }`. A line has the operands, and the
 * true value rounded to nearest, down and up.
 */
export function expectKnownAnswers(name, linesByFormat) {
  for (const [formatName, lines] of Object.entries(linesByFormat)) {
    const options = { format: { f32, f64 }[formatName], subnormals: 'ieee' };
    const circuit = simulated(name, options);
    expect(lines.length).toBeGreaterThan(0);
    for (const line of lines) {
      const words = line.split(' ').map((word) => BigInt(`0x${word}`));
      const result = elementaryFunctions[name].model(options, ...words.slice(0, -3));
      expect(words.slice(-2), line).toContain(result.bits);
      expect(circuit(...words.slice(0, -3)), line).toEqual(result);
    }
  }
}
