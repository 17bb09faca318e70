import { Random, range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { overflowModes, roundingModes } from './modes.js';
import { fitSignal, shiftRoundSignal } from './signals.js';
import { circuit, everyValue } from './signals.testing.js';
import { fitTo, shiftRound } from './values.js';

const formats = [1, 2, 3, 4, 5, 70].flatMap((width) =>
  [false, true].map((signed) => ({ width, signed })),
);

function valuesOf(format) {
  const random = new Random(1);
  return format.width <= 5 ? everyValue(format) : range(40).map(() => random.value(format));
}

describe.each(formats)('from $width bits, signed $signed', (format) => {
  it('shiftRoundSignal is shiftRound, and keeps only a carry that the mode can make', () => {
    const cases = [...range(8), 65].flatMap((drop) => roundingModes.map((mode) => [drop, mode]));
    const run = circuit([format], ([x]) =>
      cases.map(([drop, mode]) => {
        const rounded = shiftRoundSignal(x, drop, mode);
        const carries = drop > 0 && mode !== 'floor' && mode !== 'towardZero';
        expect(rounded.width).toBe(x.shr(drop).width + Number(carries));
        return rounded;
      }),
    );
    for (const value of valuesOf(format)) {
      expect(run([value])).toEqual(cases.map(([drop, mode]) => shiftRound(value, drop, mode)));
    }
  });

  it('fitSignal is fitTo', () => {
    const targets = [...formats, { width: 0, signed: true }, { width: 65, signed: true }];
    const cases = targets.flatMap((target) => overflowModes.map((mode) => [target, mode]));
    const run = circuit([format], ([x]) =>
      cases.map(([target, mode]) => {
        const fitted = fitSignal(target, x, mode);
        expect(fitted.type).toMatchObject(target);
        return fitted;
      }),
    );
    for (const value of valuesOf(format)) {
      expect(run([value])).toEqual(cases.map(([target, mode]) => fitTo(target, value, mode)));
    }
  });
});
