import { quoted } from '@ip/common';
import { limits } from '../limits.js';
import { refusalAt } from '../names.js';
import { checkLooseLine, splitLoosely } from './cells.js';
import { whyNoNumber } from './numbers.js';
import type { TableOptions, TableRow, TextLine } from './rows.js';

// Only calls that leave the values as they are: `fliplr([...])` must not be read as `[...]`.
const CALLS = /(?:(?:\w+\.)?(?:array|asarray|matrix|tensor|double|single|u?int\d+|float\d+)\(\s*)*/;
const OPENING = new RegExp(
  `^([^=]{1,200}(?:=|<-))?\\s*${CALLS.source}c?(?=[[{(][\\s[{(]*(?:[-+.\\d]|np\\.|[\\]}]|$))`,
);
const HARMLESS_ENDING = /\.?'|\.T|dtype\s*=\s*[\w.'"<>]+|(?:np|numpy)\.\w+|[\s),;]/g;
// A small l is left out, since `1l` is more often a mistyped 11.
const C_SUFFIXED = /^([-+.\d][-+.\deE]*)[fFLuU]$/;
const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '{': '}', '(': ')' };
/** numpy wraps at 75 columns, so it would not have broken a line much shorter than that. */
const WRAPPED_LENGTH = 50;

/** Values that stand together, between brackets, semicolons or line ends. */
interface Run {
  readonly cells: string[];
  readonly lines: number[];
}

/** An array as MATLAB, Python or C spell it, gathered line by line. */
export class PastedArray {
  private readonly runs: Run[] = [];
  private readonly expected: string[] = [];
  private run: Run | undefined;
  private count = 0;
  private ending = '';
  private hasRows = false;
  private hasCommas = false;
  private continuedAt: number | undefined;
  private readonly named: boolean;

  static opens(text: string): boolean {
    // To a spreadsheet, (5) is -5.
    if (/^\s*\([\d.]+\)/.test(text)) return false;
    return /[[{(]/.test(text) && OPENING.test(text.trim());
  }

  constructor(
    private readonly name: string,
    private readonly first: TextLine,
    private readonly options: TableOptions,
  ) {
    const text = first.text.trim();
    const [opening, assignment] = OPENING.exec(text)!;
    this.named = assignment !== undefined;
    this.push({ number: first.number, text: text.slice(opening.length) });
  }

  push({ text, number }: TextLine): void {
    const trimmed = text.trim();
    if (trimmed === '') return;
    const continued = /\\$|\.\.\.(?:\s*\p{L}[^\]]*)?$/u.exec(trimmed.slice(-200))?.[0] ?? '';
    if (continued.startsWith('...')) this.continuedAt = number;
    if (trimmed === '...') this.refuse(number, whyNoNumber(trimmed));
    const body = trimmed
      .slice(0, trimmed.length - continued.length)
      .replace(/\b(?:np|numpy)\.(?:u?int|float)\d+\(([^()[]*)\)/g, '$1');
    for (const part of body.split(/([[\]{}();])/)) {
      if (this.expected.length === 0 && !this.startsList(part)) this.addEnding(part, number);
      else if (/^[[\]{}();]$/.test(part)) this.addMark(part, number);
      else this.addValues(part, number);
    }
    const inInnerList = this.expected.length > 1;
    if (continued === '' && !body.endsWith(',') && !inInnerList) this.run = undefined;
  }

  /** A list of one dimension comes out as one column. */
  rows(): TableRow[] {
    const { runs, first } = this;
    if (this.expected.length > 0) {
      this.refuse(first.number, `this array has no closing ${this.expected[0]}; paste all of it`);
    }
    // numpy prints three values at each end of a long array, and may wrap just after the dots.
    const fromMatlab = this.named || this.ending.includes(';');
    if (this.continuedAt !== undefined && !fromMatlab && runs[0]?.cells.length === 6) {
      this.refuse(this.continuedAt, whyNoNumber('...'));
    }
    if (this.isVector(fromMatlab)) {
      return runs.flatMap(({ cells, lines }) =>
        cells.map((cell, index) => ({ kind: 'row' as const, line: lines[index]!, cells: [cell] })),
      );
    }
    if (/^\s*(\.?'|\)?\.T)/.test(this.ending) && runs.some((run) => run.cells.length > 1)) {
      this.refuse(first.number, 'this matrix is transposed after its end; paste the result');
    }
    return runs.map(({ cells, lines }) => ({ kind: 'row', line: lines[0]!, cells }));
  }

  private isVector(fromMatlab: boolean): boolean {
    const lengths = this.runs.map((run) => run.cells.length);
    if (this.hasRows) return false;
    if (lengths.length <= 1 || lengths.every((length) => length === 1)) return true;
    const mayBeWrapped = !fromMatlab || this.first.text.length >= WRAPPED_LENGTH;
    if (this.hasCommas || !mayBeWrapped) return false;
    if (lengths.some((length) => length !== lengths[0])) return true;
    if (this.options.keepLines === true) return false;
    this.refuse(
      this.first.number,
      `these ${lengths.length} lines could be one wrapped list or the rows of a matrix; ` +
        'end each line but the last with "," for one list or with ";" for rows',
    );
  }

  /** Lists printed one after another are rows. */
  private startsList(part: string): boolean {
    return Object.hasOwn(CLOSERS, part) && /^[\s,]*$/.test(this.ending);
  }

  private addMark(mark: string, line: number): void {
    const opens = Object.hasOwn(CLOSERS, mark);
    if (opens) {
      if (this.expected.length > 0 || this.runs.length > 0) this.hasRows = true;
      if (this.run !== undefined || this.expected.length === 2) {
        this.refuse(line, `unexpected ${mark}; give a list of numbers, or a list of such lists`);
      }
      this.expected.push(CLOSERS[mark]!);
      this.ending = '';
    } else if (mark === ';') {
      this.hasRows = true;
    } else if (this.expected.pop() !== mark) {
      this.refuse(line, `${mark} does not match the bracket that it closes; correct it`);
    }
    this.run = undefined;
  }

  private addValues(text: string, line: number): void {
    checkLooseLine(text, (reason) => this.refuse(line, reason));
    const cells = splitLoosely(text.replace(/^\s*,/, ''));
    if (cells.length === 0) return;
    this.hasCommas ||= text.includes(',');
    this.count += cells.length;
    if (this.count > limits.pastedValues) {
      const limit = `an array in brackets may hold ${limits.pastedValues} values`;
      this.refuse(line, `${limit}; save it as plain rows, which have no limit`);
    }
    if (this.run === undefined) this.runs.push((this.run = { cells: [], lines: [] }));
    for (const cell of cells) {
      if (cell.includes('...')) this.refuse(line, whyNoNumber(cell));
      this.run.cells.push(cell.replace(C_SUFFIXED, '$1'));
      this.run.lines.push(line);
    }
  }

  private addEnding(text: string, line: number): void {
    this.ending += text.trim();
    if (this.ending.length < 200 && this.ending.replace(HARMLESS_ENDING, '') === '') return;
    const reason = 'follows the end of the array; keep one array of plain numbers in the file';
    this.refuse(line, `${quoted(text.trim())} ${reason}`);
  }

  private refuse(line: number, reason: string): never {
    throw refusalAt(this.name, line, reason);
  }
}
