import { counted, quoted, type ByteSource, type Refusal } from '@ip/common';
import type { SoftChunk } from '../chunks.js';
import type { Code } from '../code.js';
import { Depuncturer, type SoftSteps } from '../puncture.js';
import { refusalIn } from './names.js';
import { SoftRange } from './soft-range.js';
import { isErasure, rowBatches, wholeNumberIn, type RowBatch, type TextRow } from './text-rows.js';

class SoftText {
  /** Whether any symbol was other than 0 and 1. */
  looksSoft = false;
  private readonly range: SoftRange;
  /** A file of one column has its symbols in order of transmission. Its first row tells. */
  private isSerial: boolean | undefined;
  private depuncturer: Depuncturer | undefined;

  constructor(
    private readonly name: string,
    private readonly softBits: number,
  ) {
    this.range = new SoftRange(softBits);
  }

  read(batch: RowBatch, code: Code): Omit<SoftChunk, 'last'> {
    if (code.mode === 'tcm') return this.metrics(batch.rows);
    this.isSerial ??= batch.rows[0]!.cells.length === 1;
    if (this.isSerial) return this.serial(batch, code);
    const outputs = code.polynomials.length;
    return this.symbols(batch.rows, outputs, `a step has ${outputs}; write x for an erasure`);
  }

  private symbols(rows: readonly TextRow[], columns: number, rule: string): Required<SoftSteps> {
    const symbols = new Int16Array(rows.length * columns);
    const erased = new Uint8Array(symbols.length);
    let index = 0;
    for (const row of rows) {
      if (row.cells.length !== columns) {
        throw this.refusal(row, `found ${counted(row.cells.length, 'symbol')}, but ${rule}`);
      }
      for (const cell of row.cells) {
        if (isErasure(cell)) erased[index++] = 1;
        else symbols[index++] = this.symbol(row, cell);
      }
    }
    return { symbols, erased };
  }

  private symbol(row: TextRow, cell: string): number {
    const value = wholeNumberIn(cell);
    if (value === undefined) {
      const allowed = 'a whole number, or x for an erasure; amplitudes go in a .f32 file';
      throw this.refusal(row, `found ${quoted(cell)}, but a symbol must be ${allowed}`);
    }
    const symbol = this.range.symbolOf(value);
    if (symbol === undefined) throw this.refusal(row, this.range.complaint(value));
    this.looksSoft ||= value !== 0 && value !== 1;
    return symbol;
  }

  private serial({ rows, last }: RowBatch, code: Code): SoftSteps {
    const { symbols, erased } = this.symbols(rows, 1, 'the first row has one');
    const depuncturer = (this.depuncturer ??= new Depuncturer(code));
    const steps = depuncturer.push(symbols, erased);
    if (!last) return steps;
    if (depuncturer.pending > 0) {
      const has = `${depuncturer.pending} of its ${depuncturer.nextStepSize} symbols`;
      throw this.refusal(rows.at(-1)!, `the block ends in mid-step, after ${has}`);
    }
    this.depuncturer = undefined;
    return steps;
  }

  private metrics(rows: readonly TextRow[]): Omit<SoftChunk, 'last'> {
    this.looksSoft = true;
    const columns = rows[0]!.cells.length === 5 ? 5 : 4;
    const symbols = new Int16Array(4 * rows.length);
    const sectors = new Uint8Array(rows.length);
    rows.forEach((row, step) => {
      if (row.cells.length !== columns) {
        const rule = 'a TCM step has four metrics, and a sector in every row or in none';
        throw this.refusal(row, `found ${counted(row.cells.length, 'value')}, but ${rule}`);
      }
      row.cells.forEach((cell, column) => {
        if (column === 4) sectors[step] = this.unsigned(row, cell, 'sector', 7);
        else
          symbols[4 * step + column] = this.unsigned(row, cell, 'metric', 2 ** this.softBits - 1);
      });
    });
    return columns === 5 ? { symbols, sectors } : { symbols };
  }

  private unsigned(row: TextRow, cell: string, what: string, max: number): number {
    const value = wholeNumberIn(cell);
    if (value !== undefined && value >= 0 && value <= max) return value;
    throw this.refusal(row, `found ${quoted(cell)}, but a ${what} must be from 0 to ${max}`);
  }

  private refusal(row: TextRow, reason: string): Refusal {
    return refusalIn(this.name, reason, `line ${row.line}`);
  }
}

export async function* readSoftText(
  source: ByteSource,
  codes: readonly Code[],
  softBits: number,
  note?: (message: string) => void,
): AsyncGenerator<SoftChunk> {
  const text = new SoftText(source.name, softBits);
  let hasOnes = false;
  for await (const batch of rowBatches(source, codes.length)) {
    const steps = text.read(batch, codes[batch.codeSet]!);
    hasOnes ||= steps.symbols.includes(1);
    yield { ...steps, codeSet: batch.codeSet, last: batch.last };
  }
  if (hasOnes && !text.looksSoft) {
    note?.('every symbol is 0 or 1, and both stand for a 0 bit; for hard bits set softBits=1');
  }
}
