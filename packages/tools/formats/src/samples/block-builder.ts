import { counted, intArray, quoted, type IntArray, type SampleBlock } from '@ip/common';
import { refusalAt } from '../names.js';
import type { LineCursor } from '../text/lines.js';
import { isDecimal, parseInteger, whyNoNumber } from '../text/numbers.js';
import type { TableRow } from '../text/rows.js';
import type { TableParser } from '../text/table.js';
import { boundsOf, commonFormat, whyNotWhole, whyOutOfRange } from './columns.js';
import { scanPlainRows } from './plain-rows.js';
import type { SampleColumn } from './types.js';

const BLOCK_VALUES = 1 << 16;
/** From twelve digits on, a spreadsheet saves only six of them. */
const ROUNDED_BY_SPREADSHEET = /^-?\d\.\d{1,5}E\+(1[1-9]|[2-9]\d)$/;

/** Checks rows and gathers their values. */
export class BlockBuilder {
  private readonly data: IntArray;
  /** Values wait here, so that the scan always meets one kind of array. */
  private readonly staged: Float64Array;
  private readonly from: Float64Array;
  private readonly below: Float64Array;
  /** Values too large for `staged`, by their place in it. */
  private readonly large = new Map<number, bigint>();
  private filled = 0;

  constructor(
    private readonly name: string,
    private readonly columns: readonly SampleColumn[],
    private readonly skipped: number,
    private readonly firstLine: number,
  ) {
    this.staged = new Float64Array(BLOCK_VALUES + columns.length + skipped);
    this.data = intArray(commonFormat(columns), this.staged.length);
    const { from, below } = boundsOf(columns);
    this.from = skipped === 0 ? from : Float64Array.from([-Infinity, ...from]);
    this.below = skipped === 0 ? below : Float64Array.from([Infinity, ...below]);
  }

  get full(): boolean {
    return this.filled >= BLOCK_VALUES;
  }

  get empty(): boolean {
    return this.filled === 0;
  }

  /** Reads lines until the block is full (true) or the cursor runs dry (false). */
  fill(cursor: LineCursor, parser: TableParser): boolean {
    const { from, below, skipped } = this;
    const plain =
      parser.plainGap === undefined ? undefined : { gap: parser.plainGap, from, below, skipped };
    for (;;) {
      if (plain !== undefined && !parser.inComment) {
        this.filled = scanPlainRows(cursor, plain, this.staged, this.filled);
      }
      if (this.full) return true;
      const line = cursor.next();
      if (line === undefined) return false;
      for (const row of parser.push(line)) if (row.kind === 'row') this.add(row);
    }
  }

  checkNumbers({ cells, line }: TableRow): void {
    const bad = cells.find((cell) => !isDecimal(cell));
    if (bad !== undefined) throw refusalAt(this.name, line, whyNoNumber(bad));
  }

  add(row: TableRow): void {
    const { cells, line } = row;
    if (cells.length !== this.from.length) this.refuseRagged(row);
    for (let cell = 0; cell < cells.length; cell++) {
      const text = cells[cell]!;
      const value = parseInteger(text);
      if (value === undefined) {
        const isFraction = isDecimal(text) && Number.isFinite(Number(text));
        this.refuse(line, cell, isFraction ? whyNotWhole(quoted(text)) : whyNoNumber(text));
      }
      if (ROUNDED_BY_SPREADSHEET.test(text)) {
        this.refuse(line, cell, `${quoted(text)} has been rounded; save all of its digits`);
      }
      if (cell < this.skipped) continue;
      if (value < this.from[cell]! || value >= this.below[cell]!) {
        this.refuse(line, cell, whyOutOfRange(value, this.columns[cell - this.skipped]!));
      }
      const near = Number(value);
      if (!Number.isSafeInteger(near)) this.large.set(this.filled, value);
      this.staged[this.filled++] = near;
    }
  }

  take(): SampleBlock {
    const values = this.staged.subarray(0, this.filled);
    let data: IntArray;
    if (Array.isArray(this.data)) {
      data = Array.from(values, (value, index) => this.large.get(index) ?? BigInt(value));
    } else {
      data = this.data.subarray(0, values.length);
      data.set(values);
    }
    this.filled = 0;
    this.large.clear();
    return { channels: this.columns.length, data };
  }

  private refuseRagged(row: TableRow): never {
    this.checkNumbers(row);
    throw refusalAt(
      this.name,
      row.line,
      `has ${counted(row.cells.length, 'value')} (${quoted(row.cells.join(' '))}) but line ` +
        `${this.firstLine} has ${this.from.length}; give every row one integer for each ` +
        'channel, with no thousands separator or decimal comma',
    );
  }

  private refuse(line: number, cell: number, reason: string): never {
    const column = this.from.length > 1 ? `column ${cell + 1}: ` : '';
    throw refusalAt(this.name, line, column + reason);
  }
}
