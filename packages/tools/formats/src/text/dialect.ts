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
  const endsList = (text: string): boolean =>
    /^[^;]*;$/.test(text) && /,.*,|\S\s+[^\s;]/.test(text);
  if (texts.some((text) => text.includes(';') && !endsList(text))) return ';';
  if (texts.some((text) => text.includes('|'))) return '|';

  const extension = extensionOf(name);
  const tabbed = texts.some((text) => text.includes('\t'));
  const listed = texts.some((text) => /,(?!\d)|(?<!\d),/.test(text));
  // In a hand-aligned file a run of tabs is one gap; from a spreadsheet it is an empty cell.
  const aligned = rows.some(({ text }) =>
    /^\t|\t\t|[^\s\d] +\S|\d +(?!\d{3}\b)\S/.test(text.trimEnd()),
  );
  const exported = extension === '.tsv' || extension === '.csv';
  if (tabbed && !listed && (exported || !aligned)) return '\t';
  return options.integers !== true && isDecimalCommaColumn(name, rows) ? ';' : undefined;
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
