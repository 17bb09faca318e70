import { gcd, range } from '@ip/common';

export type Mode = 'viterbi' | 'tcm';

export type Termination = 'terminated' | 'truncated' | 'tailBiting';

/**
 * A rate 1/N convolutional code. A state holds the last inputs, the newest in its top bit. A word
 * holds the N bits of a step, the first polynomial's in its top bit.
 */
export interface Code {
  readonly constraintLength: number;
  /** In order of transmission. The top one of `constraintLength` bits taps the newest input. */
  readonly polynomials: readonly number[];
  readonly invert: readonly boolean[];
  /** A row a polynomial and a column a step; 1 is sent. One column of ones without puncturing. */
  readonly puncture: readonly string[];
  /** Each column of `puncture` as a word. */
  readonly keep: readonly number[];
  readonly mode: Mode;
}

/** The bits as a word, the first at the top. */
export function wordOf(bits: readonly (number | boolean)[]): number {
  return bits.reduce<number>((word, bit) => 2 * word + Number(bit), 0);
}

export function countOnes(word: number): number {
  let count = 0;
  for (let rest = word; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** A code from parts that are not checked. `resolveCode` checks them. */
export function makeCode(
  parts: Pick<Code, 'constraintLength' | 'polynomials'> & Partial<Omit<Code, 'keep'>>,
): Code {
  const { constraintLength, polynomials, mode = 'viterbi' } = parts;
  const { invert = polynomials.map(() => false), puncture = polynomials.map(() => '1') } = parts;
  const keep = range(puncture[0]!.length).map((column) =>
    wordOf(puncture.map((row) => row[column] === '1')),
  );
  return { constraintLength, polynomials, invert, puncture, keep, mode };
}

export function stateCount(code: Code): number {
  return 1 << (code.constraintLength - 1);
}

export function nextState(code: Code, state: number, bit: number): number {
  return (bit * stateCount(code) + state) >> 1;
}

/** The word that a step sends, inverted where the code says so, and not yet punctured. */
export function outputsOf(code: Code, state: number, bit: number): number {
  const register = bit * stateCount(code) + state;
  const parities = code.polynomials.map((polynomial) => countOnes(register & polynomial) & 1);
  return wordOf(parities) ^ wordOf(code.invert);
}

/** `outputsOf` for every step, at `bit * stateCount + state`. */
export function outputTable(code: Code): Uint8Array {
  const states = stateCount(code);
  return Uint8Array.from(range(2 * states), (register) =>
    outputsOf(code, register % states, register < states ? 0 : 1),
  );
}

export function isPunctured(code: Code): boolean {
  return code.puncture.some((row) => row.includes('0'));
}

/** How many symbols are sent for this many steps from the start of a block. */
export function sentCount(code: Code, steps: number): number {
  const sentIn = (columns: readonly number[]): number =>
    columns.reduce((sum, column) => sum + countOnes(column), 0);
  const period = code.keep.length;
  const rest = code.keep.slice(0, steps % period);
  return Math.floor(steps / period) * sentIn(code.keep) + sentIn(rest);
}

/** Bits in and bits out, in lowest terms. TCM adds an uncoded bit to each. */
export function rateFraction(code: Code): [number, number] {
  if (code.mode === 'tcm') return [2, 3];
  const steps = code.keep.length;
  const sent = sentCount(code, steps);
  return [steps / gcd(steps, sent), sent / gcd(steps, sent)];
}

/** The rate after puncturing, as in `3/4`. */
export function rateName(code: Code): string {
  return rateFraction(code).join('/');
}

/** The bits that a step sends before puncturing. TCM adds its uncoded bit. */
export function wordWidth(code: Code): number {
  return code.mode === 'tcm' ? 3 : code.polynomials.length;
}

/** The soft values that a decoder takes for a step. */
export function symbolsPerStep(code: Code): number {
  return code.mode === 'tcm' ? 4 : code.polynomials.length;
}
