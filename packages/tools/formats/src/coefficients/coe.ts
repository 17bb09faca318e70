import { quoted } from '@ip/common';
import { refusalAt, refusalIn } from '../names.js';
import { checkLooseLine, splitLoosely } from '../text/cells.js';
import type { Line } from '../text/lines.js';
import { plainText } from '../text/numbers.js';
import type { CoefficientFile, CoefficientOptions } from './types.js';
import { decimalValue, MAX_WORD_BITS, wordValue, type Word } from './values.js';

const KEYWORD = /^\s*(radix|coefficient_width|coefdata)\s*=/i;

/** What follows one keyword, line by line. */
interface Statement {
  readonly line: number;
  readonly parts: Word[];
}

export function looksLikeCoe(lines: readonly Line[]): boolean {
  return lines.some(({ text }) => /^\s*(radix\s*=|coefdata\s*=(?!\s*[[{(]))/i.test(text));
}

export function readCoe(
  name: string,
  lines: readonly Line[],
  { width: givenWidth, signed = true }: CoefficientOptions,
): CoefficientFile {
  const statements = statementsOf(name, lines);
  const setting = (
    keyword: string,
    allowed: string,
    isAllowed: (value: number) => boolean,
  ): number | undefined => {
    const statement = statements.get(keyword);
    if (statement === undefined) return undefined;
    const text = statement.parts
      .map((part) => part.text)
      .join(' ')
      .trim();
    if (/^\d+$/.test(text) && isAllowed(Number(text))) return Number(text);
    throw refusalAt(name, statement.line, `${keyword} is ${quoted(text)}; it must be ${allowed}`);
  };
  const radix = setting('radix', '2, 10 or 16', (value) => [2, 10, 16].includes(value));
  const width = setting(
    'coefficient_width',
    `from 1 to ${MAX_WORD_BITS}`,
    (value) => value >= 1 && value <= MAX_WORD_BITS,
  );
  const data = statements.get('coefdata');
  if (data === undefined) throw refusalIn(name, 'has no coefficients; list them after "coefdata="');
  if (radix === undefined)
    throw refusalIn(name, 'has no radix; add a first line such as "radix=10;"');

  const words = wordsOf(name, data, radix === 10);
  let bank: number[];
  if (radix === 2 || radix === 16) {
    const wordWidth = width ?? givenWidth ?? (signed ? undefined : MAX_WORD_BITS);
    if (wordWidth === undefined) {
      const cure = 'add a line such as "coefficient_width=16;"';
      throw refusalAt(
        name,
        data.line,
        `the sign of a radix ${radix} word depends on its width; ${cure}`,
      );
    }
    bank = words.map((word) => wordValue(name, word, radix, { width: wordWidth, signed }));
  } else {
    bank = words.map((word) => decimalValue(name, word));
  }
  return { banks: [bank], lines: [words.map(({ line }) => line)], width };
}

function wordsOf(name: string, { parts }: Statement, decimal: boolean): Word[] {
  const filled = parts.filter(({ text }) => text.trim() !== '');
  // One tap on each line, each cut in two by a decimal comma.
  const isFraction = ({ text }: Word): boolean => /^\s*-?0,\d+[\s,]*$/.test(text);
  if (decimal && filled.length > 1 && filled.every(isFraction)) {
    const { text, line } = filled[0]!;
    throw refusalAt(
      name,
      line,
      `${quoted(text.trim())} seems to hold a decimal comma; use a point`,
    );
  }
  return filled.flatMap(({ text, line }) => {
    if (decimal) {
      checkLooseLine(text, (reason) => {
        throw refusalAt(name, line, reason);
      });
    }
    return splitLoosely(text.replace(/^\s*,/, '')).map((cell) => ({ text: cell, line }));
  });
}

/** A semicolon ends a statement and starts a comment, unless another keyword follows it. */
function statementsOf(name: string, lines: readonly Line[]): Map<string, Statement> {
  const statements = new Map<string, Statement>();
  let open: Statement | undefined;
  for (const { number: line, text: written } of lines) {
    const pieces = plainText(written).split(';');
    if (/^\s*(#|%|\/\/|$)/.test(pieces[0]!)) continue;
    for (const [index, piece] of pieces.entries()) {
      const match = KEYWORD.exec(piece);
      if (match !== null) {
        const keyword = match[1]!.toLowerCase();
        if (statements.has(keyword))
          throw refusalAt(name, line, `${keyword} is given twice; remove one`);
        statements.set(keyword, (open = { line, parts: [] }));
      } else if (index > 0) {
        const afterData = open === undefined && statements.has('coefdata');
        if (afterData && /^[\s,]*[-+]?\d[-+.\d\s,eE]*$/.test(piece))
          refuseStray(name, line, piece, true);
        break;
      }
      if (open === undefined) refuseStray(name, line, piece, statements.has('coefdata'));
      const text = piece.slice(match?.[0].length ?? 0);
      open.parts.push({ text, line });
      // After a comma or the keyword, more values must come, so the semicolon is only a comment.
      if (index < pieces.length - 1 && /[^\s,]$/.test(text.trimEnd())) open = undefined;
    }
  }
  return statements;
}

function refuseStray(name: string, line: number, text: string, afterData: boolean): never {
  const reason =
    afterData && !text.includes('=')
      ? 'is data after the closing semicolon; put commas between values and one ";" at the end'
      : 'is not radix=, coefficient_width= or coefdata=; correct it, or put ";" before a remark';
  throw refusalAt(name, line, `${quoted(text.trim())} ${reason}`);
}
