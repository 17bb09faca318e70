import { quoted } from '@ip/common';
import { refusalAt, refusalIn } from '../names.js';
import type { Line } from '../text/lines.js';
import { plainText } from '../text/numbers.js';
import type { CoefficientFile } from './types.js';
import { decimalValue, MAX_WORD_BITS, patternOf, wordValue, type Word } from './values.js';

const RECURSIVE = 'so this is a recursive filter; export an FIR design';
const RADIXES = new Map<string, 2 | 10 | 16>([
  ['decimal', 10],
  ['hexadecimal', 16],
  ['binary', 2],
]);

interface FixedPoint {
  readonly signed: boolean;
  readonly width: number;
  readonly fractionBits: number;
}

export function looksLikeFcf(lines: readonly Line[]): boolean {
  return lines.some(({ text }) => /^\s*(Numerator|SOS Matrix):\s*$/i.test(text));
}

/** Reads the coefficient file that MATLAB's filter designer exports. */
export function readFcf(name: string, written: readonly Line[]): CoefficientFile {
  const lines = written.map(({ text, number }) => ({ text: plainText(text).trim(), line: number }));
  const remark = (label: string): Word | undefined => {
    const pattern = new RegExp(`^%\\s*${label}\\s*:\\s*`, 'i');
    const found = lines.find(({ text }) => pattern.test(text));
    return found && { text: found.text.replace(pattern, ''), line: found.line };
  };
  const { numerator, denominator } = sectionsOf(name, lines);
  const radix = radixOf(name, remark('Coefficient Format'));
  const fixed = fixedPointOf(name, remark('Numerator'));

  const feedbackFormat = fixedPointOf(name, remark('Denominator')) ?? fixed;
  const feedback = denominator.find(
    (word, index) => valueOf(name, word, radix, feedbackFormat) !== (index === 0 ? 1 : 0),
  );
  if (feedback !== undefined) {
    throw refusalAt(
      name,
      feedback.line,
      `the denominator holds ${quoted(feedback.text)}, ${RECURSIVE}`,
    );
  }
  const length = remark('Filter Length');
  if (length !== undefined && Number(length.text) !== numerator.length) {
    const reason = `the length is ${quoted(length.text)} but ${numerator.length} values follow`;
    throw refusalAt(name, length.line, `${reason}; export the file again, or correct the length`);
  }
  const banks = [numerator.map((word) => valueOf(name, word, radix, fixed))];
  const places = [numerator.map(({ line }) => line)];
  return { banks, lines: places, width: fixed?.width, fractionBits: fixed?.fractionBits };
}

function sectionsOf(
  name: string,
  lines: readonly Word[],
): Record<'numerator' | 'denominator', Word[]> {
  const sections = new Map<string, Word[]>();
  let open: Word[] | undefined;
  for (const word of lines) {
    const { text, line } = word;
    if (/^([%#]|$)/.test(text)) continue;
    if (/^SOS Matrix/i.test(text)) throw refusalAt(name, line, `has an SOS matrix, ${RECURSIVE}`);
    const heading = /^(numerator|denominator)\s*:$/i.exec(text)?.[1]?.toLowerCase();
    if (heading !== undefined && !sections.has(heading)) sections.set(heading, (open = []));
    else if (open !== undefined && !text.endsWith(':')) open.push(word);
    else {
      const cure = 'export one direct-form FIR filter, with its values under "Numerator:"';
      throw refusalAt(name, line, `${quoted(text)} is unexpected; ${cure}`);
    }
  }
  const numerator = sections.get('numerator');
  if (numerator === undefined) throw refusalIn(name, 'has no coefficients under "Numerator:"');
  return { numerator, denominator: sections.get('denominator') ?? [] };
}

function radixOf(name: string, remark: Word | undefined): 2 | 10 | 16 {
  if (remark === undefined) return 10;
  const radix = RADIXES.get(remark.text.toLowerCase());
  if (radix !== undefined) return radix;
  throw refusalAt(
    name,
    remark.line,
    `${quoted(remark.text)} is not Decimal, Hexadecimal or Binary`,
  );
}

function fixedPointOf(name: string, remark: Word | undefined): FixedPoint | undefined {
  const match = /^([su])(\d+),(-?\d+)/i.exec(remark?.text ?? '');
  if (remark === undefined || match === null) return undefined;
  const [width, fractionBits] = [Number(match[2]), Number(match[3])];
  if (width < 1 || Math.max(width, 2 * Math.abs(fractionBits)) > MAX_WORD_BITS) {
    throw refusalAt(name, remark.line, `${quoted(match[0])} is not a usable fixed-point format`);
  }
  return { signed: match[1]!.toLowerCase() === 's', width, fractionBits };
}

function valueOf(
  name: string,
  word: Word,
  radix: 2 | 10 | 16,
  fixed: FixedPoint | undefined,
): number {
  if (radix === 10) return decimalValue(name, word);
  if (fixed !== undefined) return wordValue(name, word, radix, fixed) * 2 ** -fixed.fractionBits;
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, patternOf(name, word, radix));
  const value = view.getFloat64(0);
  if (word.text.length === (radix === 16 ? 16 : 64) && Number.isFinite(value)) return value + 0;
  const reason = 'is not a finite IEEE double, and no fixed-point format is given';
  throw refusalAt(name, word.line, `${quoted(word.text)} ${reason}; export it as Decimal`);
}
