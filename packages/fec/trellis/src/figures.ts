import { range } from '@ip/common';
import type { Figure } from '@ip/core';
import { rateName, type Code } from './code.js';
import { freeDistance } from './distance.js';

/** One polynomial as different tools write it. */
export interface PolynomialForms {
  readonly octal: string;
  readonly decimal: number;
  /** The ages of the inputs that it taps; 0 is the newest. */
  readonly delays: readonly number[];
  /** Mirrored, with a minus sign for inversion, as libfec, VOLK and GNU Radio take it. */
  readonly libfec: string;
}

export function polynomialForms(code: Code): PolynomialForms[] {
  const top = code.constraintLength - 1;
  return code.polynomials.map((polynomial, index) => {
    const delays = range(top + 1).filter((delay) => ((polynomial >> (top - delay)) & 1) === 1);
    const mirrored = delays.reduce((sum, delay) => sum + 2 ** delay, 0);
    const libfec = `${code.invert[index] === true ? '-' : ''}0x${mirrored.toString(16)}`;
    return { octal: polynomial.toString(8), decimal: polynomial, delays, libfec };
  });
}

/** What `info` reports of a core's codes. With several, each figure is a list of one for each. */
export function codeFigures(codes: readonly Code[]): Record<string, Figure> {
  const figure = (doc: string, of: (code: Code) => unknown): Figure => ({
    doc,
    value: codes.length === 1 ? of(codes[0]!) : codes.map(of),
  });
  const form = (doc: string, key: keyof PolynomialForms): Figure =>
    figure(doc, (code) => polynomialForms(code).map((forms) => forms[key]));
  // A table shortens long lists, so the delays are spelled out in their line too.
  const delaysOf = (code: Code): string =>
    polynomialForms(code)
      .map(({ delays }) => delays.join(' '))
      .join(', ');
  return {
    rate: figure('Bits in for bits out, after puncturing', rateName),
    freeDistance: figure('The fewest coded bits in which two paths differ', freeDistance),
    octalPolynomials: form('As MATLAB, Octave and IT++ take them', 'octal'),
    decimalPolynomials: form('The same values in decimal', 'decimal'),
    polynomialDelays: form(`Taps by age: ${codes.map(delaysOf).join('; ')}`, 'delays'),
    libfecPolynomials: form('Mirrored, as libfec, VOLK and GNU Radio take them', 'libfec'),
  };
}
