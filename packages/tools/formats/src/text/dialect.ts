import { quoted } from '@ip/common';
import { extensionOf, refusalAt } from '../names.js';
import {
  checkLooseLine,
  isCommaPair,
  splitAt,
  splitLoosely,
  withoutTrailingEmpties,
  type Refuse,
} from './cells.js';
import { provenMarks, withDecimalPoint, type DecimalMarks } from './marks.js';
import type { TableOptions, TextLine } from './rows.js';

/** How a file separates its cells and writes its numbers, judged from its first rows. */
export class Dialect {
  /** Undefined where commas and blanks both separate. */
  readonly separator: string | undefined;
  private readonly marks: DecimalMarks;

  constructor(
    private readonly name: string,
    rows: readonly TextLine[],
    declared: string | undefined,
    options: TableOptions,
  ) {
    this.separator = declared ?? findSeparator(name, rows, options);
    const cells = rows.flatMap((row) => this.split(row.text));
    const proven = provenMarks(cells);
    const byCommas =
      this.separator === ',' ||
      (this.separator === undefined && rows.some(({ text }) => /^[^"]*,|",/.test(text)));
    // Among integers such as 512, a lone 1.024 is more likely to be 1024 than a fraction.
    const fractional = options.integers !== true && !cells.some((cell) => /^-?\d\d+$/.test(cell));
    const semicolons = this.separator === ';';
    this.marks = {
      point: proven.point || (!proven.comma && (byCommas || (fractional && !semicolons))),
      comma: proven.comma || (!proven.point && fractional && semicolons),
    };
  }

  /** The cells as written. */
  split(text: string): string[] {
    const { separator } = this;
    return withoutTrailingEmpties(
      separator === undefined || separator === ' '
        ? splitLoosely(text.replace(/;\s*$/, ''))
        : splitAt(text, separator),
    );
  }

  /** The cells, with numbers in plain form. */
  cells({ text, number }: TextLine): string[] {
    const refuse: Refuse = (reason) => {
      throw refusalAt(this.name, number, reason);
    };
    if (this.separator === undefined || this.separator === ' ') checkLooseLine(text, refuse);
    return this.split(text).map((cell) => withDecimalPoint(cell, this.marks, refuse));
  }
}

function findSeparator(
  name: string,
  rows: readonly TextLine[],
  options: TableOptions,
): string | undefined {
  const texts = rows.map(({ text }) => text.replace(/"[^"]*"/g, '""').trim());
  if (texts.some((text) => text.includes(';')) && !semicolonsEndLists(texts)) return ';';
  if (texts.some((text) => text.includes('|'))) return '|';
  if (isTabbed(name, texts)) return '\t';
  return options.integers !== true && isDecimalCommaColumn(name, rows) ? ';' : undefined;
}

/** Whether semicolons only close lines whose values are separated by something else. */
function semicolonsEndLists(texts: readonly string[]): boolean {
  if (texts.some((text) => text.slice(0, -1).includes(';'))) return false;
  return texts.some((text) => /,\d*,|,(?!\d)|\s(?!\d{3}\b)[^\s;]|\s\d+\s/.test(text));
}

/** Whether tabs alone separate cells. Otherwise they are blanks like any other. */
function isTabbed(name: string, texts: readonly string[]): boolean {
  if (!texts.some((text) => text.includes('\t'))) return false;
  if (texts.some((text) => /,(?!\d)|(?<!\d),/.test(text))) return false;
  if (['.tsv', '.csv'].includes(extensionOf(name))) return true;
  const cells = texts.flatMap((text) => text.split('\t'));
  const withCommas = cells.filter((cell) => cell.includes(','));
  return withCommas.every(isCommaPair) && withCommas.some((cell) => /^-?0,|,0|e/i.test(cell));
}

/** Tells one column with decimal commas from two columns of integers, or refuses. */
function isDecimalCommaColumn(name: string, rows: readonly TextLine[]): boolean {
  const texts = rows.map(({ text }) => text.trim());
  const pairs = texts.filter(isCommaPair);
  const oneColumn = texts.every((text) => isCommaPair(text) || /^[-+]?\d+([eE].*)?$/.test(text));
  if (!oneColumn || pairs.length === 0) return false;
  const cannotBeTwo = /^-0,|^\+?0,0\d|,\d+[eE]|,0(\d|\d{3,})$/;
  if (pairs.some((pair) => cannotBeTwo.test(pair))) return true;
  if (texts.length > 1 && pairs.every((pair) => /^0,\d*[1-9]\d*$/.test(pair))) return true;
  if (texts.length === 1 && !/^0,|,0\d/.test(texts[0]!)) return false;
  throw refusalAt(
    name,
    rows[texts.indexOf(pairs[0]!)]!.number,
    `${quoted(pairs[0]!)} could be one number or two; add a first line "sep=;" if the comma is ` +
      'a decimal mark or "sep=," if it separates values, and remove any thousands separators',
  );
}
