import { quoted, type ByteSource } from '@ip/common';
import { limits } from '../limits.js';
import { refusalAt } from '../names.js';
import { CommentStripper } from './comments.js';
import { Dialect } from './dialect.js';
import { lineBatches, type Line } from './lines.js';
import { plainText } from './numbers.js';
import { PastedArray } from './pasted.js';
import type { TableOptions, TableRow, TextLine } from './rows.js';
import { headerOf, isTitle } from './titles.js';

/** The dialect is judged from this much of the data. */
const LOOKAHEAD_LINES = 200;
const LOOKAHEAD_CHARACTERS = 1 << 16;

// A lone `""` is how a missing value is saved in a table of one column.
const isBlank = (text: string): boolean =>
  text !== '""' && !/[^\s,;|]/.test(text.replaceAll('""', ''));
const blankRow = (line: number): TableRow => ({ kind: 'blank', line, cells: [] });

/** Turns lines into rows of cells. The first rows come late and together, once judged. */
export class TableParser {
  private readonly comments = new CommentStripper();
  private readonly titles: TextLine[] = [];
  private readonly held: TextLine[] = [];
  private heldCharacters = 0;
  private declared: string | undefined;
  private dialect: Dialect | undefined;
  private pasted: PastedArray | undefined;
  /** Empty columns to the left of the table. */
  private margin = 0;

  constructor(
    private readonly name: string,
    private readonly options: TableOptions = {},
  ) {}

  /** While this is set, a line of integers with this text between them needs no parser. */
  plainGap: string | undefined;

  get inComment(): boolean {
    return this.comments.openSince !== undefined;
  }

  push({ number, text: written }: Line): TableRow[] {
    const plain = plainText(written);
    const line = { number, text: this.comments.strip(plain, number) };
    if (line.text !== plain && isBlank(line.text)) return [];
    if (this.dialect !== undefined) return [this.rowOf(line, this.dialect)];
    if (this.pasted !== undefined) this.pasted.push(line);
    else if (this.held.length > 0 || !this.takePreamble(line)) {
      this.held.push(line);
      this.heldCharacters += line.text.length;
    }
    const enough =
      this.held.length >= LOOKAHEAD_LINES || this.heldCharacters >= LOOKAHEAD_CHARACTERS;
    return enough ? this.settle() : [];
  }

  /** The rows still held when the file ends. */
  end(): TableRow[] {
    const { openSince } = this.comments;
    if (openSince !== undefined) throw refusalAt(this.name, openSince, '/* has no closing */');
    if (this.pasted !== undefined) return this.pasted.rows();
    if (this.dialect !== undefined) return [];
    if (this.held.length > 0) return this.settle();
    if (this.titles.length > 0) this.refuseTitles();
    return [];
  }

  /** Deals with a line above the first row; false if it is that row. */
  private takePreamble(line: TextLine): boolean {
    const declared = /^ *"?sep=(.)"?[\s,;]*$/i.exec(line.text)?.[1];
    if (declared !== undefined) this.declared = declared;
    else if (isBlank(line.text)) return true;
    else if (PastedArray.opens(line.text)) {
      this.pasted = new PastedArray(this.name, line, this.options);
    } else if (!isTitle(line.text, this.options)) return false;
    else if (this.titles.push(line) > limits.titleLines) this.refuseTitles();
    return true;
  }

  private refuseTitles(): never {
    const { number, text } = this.titles[0]!;
    const reason = `is not a row of numbers, and none follows within ${limits.titleLines} lines`;
    throw refusalAt(this.name, number, `${quoted(text.trim())} ${reason}`);
  }

  private settle(): TableRow[] {
    const filled = this.held.filter((line) => !isBlank(line.text));
    const dialect = new Dialect(this.name, filled, this.declared, this.options);
    const split = filled.map((line) => dialect.split(line.text));
    this.dialect = dialect;
    this.margin = Math.max(0, Math.min(...split.map((cells) => cells.findIndex(isFilled))));

    const rows = this.held.map((line) => this.rowOf(line, dialect));
    const first = rows[0]!;
    const title = this.titles.at(-1);
    if (this.margin === 0) this.plainGap = dialect.separator ?? looseGap(filled.at(-1)!.text);
    if (isNumberedHeader(first.cells)) return [{ ...first, kind: 'header' }, ...rows.slice(1)];
    const header = title && headerOf(this.name, title, filled[0]!, dialect);
    if (header === undefined) return rows;
    return [{ ...header, cells: header.cells.slice(this.margin) }, ...rows];
  }

  private rowOf(line: TextLine, dialect: Dialect): TableRow {
    if (isBlank(line.text)) return blankRow(line.number);
    const cells = dialect.cells(line);
    const stray = cells.splice(0, this.margin).find(isFilled);
    if (stray !== undefined) {
      const reason = 'stands in a column that is empty above; move or remove it';
      throw refusalAt(this.name, line.number, `${quoted(stray)} ${reason}`);
    }
    return { kind: 'row', line: line.number, cells: cells.length > 0 ? cells : [''] };
  }
}

function isFilled(cell: string): boolean {
  return cell !== '';
}

function looseGap(text: string): string {
  return /, ?/.exec(text)?.[0] ?? ' ';
}

/** pandas heads unnamed columns `,0,1`. */
function isNumberedHeader(cells: readonly string[]): boolean {
  const expected = (index: number): string => (index === 0 ? '' : String(index - 1));
  return cells.length > 1 && cells.every((cell, index) => cell === expected(index));
}

/** The header, rows and blank lines of a text table of any length, in batches. */
export async function* readTable(
  source: ByteSource,
  options: TableOptions = {},
): AsyncGenerator<TableRow[]> {
  const parser = new TableParser(source.name, options);
  for await (const cursor of lineBatches(source)) {
    yield [...cursor].flatMap((line) => parser.push(line));
  }
  yield parser.end();
}
