import { ParameterRefusal } from '@ip/common';
import { checkChoice, checkRange } from './design.js';

export const windowNames = ['rectangular', 'hann', 'hamming', 'blackman', 'kaiser'] as const;

export type WindowName = (typeof windowNames)[number];

export interface WindowOptions {
  /** Hamming by default. */
  readonly window?: WindowName;
  /** The shape of the Kaiser window, and only of that. */
  readonly beta?: number;
}

export interface Window {
  /** Its height at a distance from the centre. */
  at(offset: number): number;
  /** The width of the transition that it gives a filter, as a fraction of the rate. */
  readonly transition: number;
}

/** Each window's cosine terms, and its usual transition width times its length. */
const cosineSums = {
  rectangular: { terms: [1], spread: 0.9 },
  hann: { terms: [0.5, 0.5], spread: 3.1 },
  hamming: { terms: [0.54, 0.46], spread: 3.3 },
  blackman: { terms: [0.42, 0.5, 0.08], spread: 5.5 },
};

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-18; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

function kaiserWindow(length: number, beta: number): Window {
  checkRange('beta', beta, 0, 40);
  const peak = besselI0(beta);
  return {
    at: (offset) => besselI0(beta * Math.sqrt(1 - ((2 * offset) / (length - 1)) ** 2)) / peak,
    // The step has settled once the window's main lobe has all but passed over it.
    transition: Math.hypot(0.9, (2 * beta) / Math.PI) / (length - 1),
  };
}

/** A symmetric window of two taps or more. */
export function windowOf(length: number, { window = 'hamming', beta }: WindowOptions): Window {
  checkChoice('window', window, windowNames);
  if (window === 'kaiser') {
    if (beta !== undefined) return kaiserWindow(length, beta);
    throw new ParameterRefusal('beta', 'the kaiser window needs it; 5.65 gives about 60 dB');
  }
  if (beta !== undefined) {
    throw new ParameterRefusal('beta', `it shapes the kaiser window, not ${window}`);
  }
  const { terms, spread } = cosineSums[window];
  const at = (offset: number): number => {
    const angle = (2 * Math.PI * offset) / (length - 1);
    const height = terms.reduce((sum, term, k) => sum + term * Math.cos(k * angle), 0);
    // The ends of a Blackman window are zero but for rounding.
    return height < 1e-15 ? 0 : height;
  };
  return { at, transition: spread / (length - 1) };
}
