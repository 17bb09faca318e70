import { counted, ParameterRefusal, quoted } from '@ip/common';
import { numberFromText, type Param } from '@ip/core';
import { readCoefficients, type CoefficientOptions } from '@ip/formats';
import * as z from 'zod/mini';

/** Sets of taps of one length. In each, the first tap meets the newest sample. */
export type Banks = readonly (readonly number[])[];

/** Taps as users give them: one set, or several. */
export type Coefficients = readonly number[] | Banks;

export const coefficientLimits = { taps: 16_384, banks: 256, total: 1 << 18 } as const;

const isBanks = (given: Coefficients): given is Banks => Array.isArray(given[0]);

/** The banks, which must be of one length and within the limits. */
export function banksOf(given: Coefficients): Banks {
  const banks = isBanks(given) ? given : [given];
  const taps = banks[0]!.length;
  const refuse = (reason: string): never => {
    throw new ParameterRefusal('coefficients', reason);
  };

  const ragged = banks.findIndex((bank) => bank.length !== taps);
  if (ragged >= 0) {
    refuse(`bank ${ragged} has ${counted(banks[ragged]!.length, 'tap')}, but bank 0 has ${taps}`);
  }
  const sizes = { taps, banks: banks.length, total: taps * banks.length };
  for (const [what, limit] of Object.entries(coefficientLimits)) {
    const size = sizes[what as keyof typeof sizes];
    const noun = what === 'total' ? 'taps in all banks' : what;
    if (size > limit) refuse(`found ${size} ${noun}, but the limit is ${limit}`);
  }
  return banks;
}

// Kept beside the banks, so that a parameter's value stays a plain list.
const origins = new WeakMap<readonly number[], { file: string; lines: readonly number[] }>();

/** Records the line of each tap of a bank, for a core that reads a format of its own. */
export function recordLines(bank: readonly number[], file: string, lines: readonly number[]): void {
  origins.set(bank, { file, lines });
}

/** As in ` (taps.txt line 7)`, or nothing for a tap that came from no file. */
export function tapPlace(bank: readonly number[], tap: number): string {
  const origin = origins.get(bank);
  return origin === undefined ? '' : ` (${origin.file} line ${origin.lines[tap]})`;
}

/** As in `bank 1, tap 3 (taps.txt line 7)`, with what is known. Banks and taps count from 0. */
export function tapName(banks: Banks, bank: number, tap: number): string {
  return `${banks.length > 1 ? `bank ${bank}, ` : ''}tap ${tap}${tapPlace(banks[bank]!, tap)}`;
}

/** Reads a coefficient file, so that `tapName` can give the line of each of its taps. */
export function readBanks(file: string, bytes: Uint8Array, options?: CoefficientOptions): Banks {
  const { banks, lines = [] } = readCoefficients(file, bytes, options);
  lines.forEach((ofBank, bank) => recordLines(banks[bank]!, file, ofBank));
  return banks;
}

const simplest = (banks: Banks): Coefficients => (banks.length === 1 ? banks[0]! : banks);

/** `1,2,3`, with a semicolon between banks, or an array as MATLAB or Python prints it. */
function coefficientsFromText(text: string): unknown {
  if (/[[({]/.test(text)) {
    return simplest(readCoefficients('coefficients', new TextEncoder().encode(text)).banks);
  }
  const tapFrom = (cell: string): number => {
    const tap = numberFromText(cell);
    if (typeof tap === 'number') return tap;
    const cure = /\.[a-z]+$/i.test(cell) ? '; to read a file, put @ before its name' : '';
    throw new ParameterRefusal('coefficients', `${quoted(cell)} is not a number${cure}`);
  };
  const rows = text.split(';').map((row) => row.trim().replace(/,$/, ''));
  const banks = rows
    .filter((row) => row !== '')
    .map((row) => row.split(/\s*,\s*|\s+/).map(tapFrom));
  return simplest(banks);
}

/**
 * The `coefficients` parameter. The words of a .coe file follow `coefficientSigned` and, unless
 * the file has a width of its own, `coefficientWidth`.
 */
export function coefficientsParam(options: {
  default: Coefficients;
  doc: string;
}): Param<Coefficients> {
  const bank = z.array(z.number()).check(z.minLength(1));
  return {
    ...options,
    schema: z.union([bank, z.array(bank).check(z.minLength(1))]),
    allowed: 'a list of finite numbers, or a list of such lists',
    fromText: coefficientsFromText,
    fromFile(name, bytes, { coefficientWidth, coefficientSigned }) {
      const width = typeof coefficientWidth === 'number' ? coefficientWidth : undefined;
      return simplest(readBanks(name, bytes, { width, signed: coefficientSigned !== false }));
    },
  };
}
