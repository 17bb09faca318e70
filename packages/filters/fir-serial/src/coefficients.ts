import { ParameterRefusal, quoted } from '@ip/common';
import type { Param } from '@ip/core';
import {
  coefficientsParam as decimalParam,
  readBanks,
  type Banks,
  type Coefficients,
} from '@ip/filter';
import { decodeText } from '@ip/formats';
import * as z from 'zod/mini';
import { readWords, type WordOptions } from './coefficient-text.js';

/** A text file of taps, not yet read. */
export interface CoefficientText {
  readonly file: string;
  readonly text: string;
}

/** Text waits for the other parameters: what `FF` means depends on a width that a WAV may set. */
export type GivenCoefficients = Coefficients | string | CoefficientText;

const decimal = decimalParam({ default: [], doc: '' });

const selfDescribedName = /\.(coe|fcf|json)$/i;
const selfDescribedText = /^[ \t]*(radix\s*=|numerator:)/im;

function listRows(taps: Coefficients): Banks {
  return Array.isArray(taps[0]) ? (taps as Banks) : [taps as readonly number[]];
}

/** Taps as typed on a command line, where a semicolon ends a complex one. */
function typedRows(text: string, options: WordOptions): Banks {
  if (/^[^\s,]+\.[a-z]+$/i.test(text)) {
    const reason = `${quoted(text)} is not a list of taps; to read a file, put @ before its name`;
    throw new ParameterRefusal('coefficients', reason);
  }
  return readWords(undefined, text, options) ?? listRows(decimal.fromText(text) as Coefficients);
}

function fileRows({ file, text }: CoefficientText, options: WordOptions): Banks {
  const isPlain = !selfDescribedName.test(file) && !selfDescribedText.test(text);
  const words = isPlain ? readWords(file, text, options) : undefined;
  return words ?? readBanks(file, new TextEncoder().encode(text), options);
}

/** The numbers in the rows in which they were given: one row, or one for each complex tap. */
export function rowsOf(given: GivenCoefficients, options: WordOptions): Banks {
  if (typeof given === 'string') return typedRows(given, options);
  return 'file' in given ? fileRows(given, options) : listRows(given);
}

const numbers = z.array(z.number()).check(z.minLength(1));

export const coefficientsParam: Param<GivenCoefficients | undefined> = {
  doc: 'Whole taps, or [re, im] pairs; the first meets the newest sample. All 0 if unset',
  schema: z.union([
    numbers,
    z.array(numbers).check(z.minLength(1)),
    z.string(),
    z.strictObject({ file: z.string(), text: z.string() }),
  ]),
  allowed: 'a list of whole numbers, a list of [re, im] pairs, or one string of taps',
  default: undefined,
  fromText: (text) => text,
  fromFile: (file, bytes) =>
    /\.npy$/i.test(file) ? readBanks(file, bytes) : { file, text: decodeText(file, bytes) },
};
