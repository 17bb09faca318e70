import { counted, range, type ByteSource, type Refusal } from '@ip/common';
import type { ElementType, Matrix, Shape } from '../matrix.js';
import { ByteQueue } from './byte-queue.js';
import { latin1, NPY_MAGIC } from './npy.js';
import { openNpy } from './read-npy.js';
import { openText } from './read-text.js';
import { extensionOf, refusalIn, type FileRow, type Note, type RowSource } from './rows.js';

/** Enough to see two matrices of the largest size, and what follows them. */
const LOOKAHEAD_ROWS = 513;

/** What a core wants next, and how to speak of it. */
export interface Wanted extends Shape {
  /** As in `A`. */
  readonly name: string;
  /** The parameters that set its size. */
  readonly rowsName: string;
  readonly columnsName: string;
  /** Follows a complaint about the length of a row. */
  readonly advice?: string;
}

/** The most frequent length of some rows, so that a ragged one is blamed and not its neighbours. */
export function usualLength(lengths: readonly number[]): number {
  const countOf = (length: number): number => lengths.filter((each) => each === length).length;
  return [...new Set(lengths)].sort((a, b) => countOf(b) - countOf(a) || b - a)[0]!;
}

/** Streams the matrices of a text or .npy file. */
export class MatrixReader {
  /** The length of each row at the start of the file, matrix by matrix as the file parts them. */
  readonly outline: readonly (readonly number[])[];
  readonly isComplex: boolean;
  /** Every value at its start is a bit pattern. */
  readonly hasPatterns: boolean;
  readonly isStack: boolean;
  /** The name of the matrix that was read last. */
  private previous: string | undefined;
  private hasOverflowed = false;

  private constructor(
    readonly name: string,
    private readonly source: RowSource,
    private readonly ahead: FileRow[],
    private readonly note: Note,
  ) {
    const outline: number[][] = [];
    for (const { opens, length } of ahead) {
      if (opens) outline.push([]);
      outline.at(-1)!.push(length);
    }
    this.outline = outline;
    this.isComplex = ahead.some((row) => row.isComplex);
    this.hasPatterns = ahead.every((row) => row.hasPatterns);
    this.isStack = source.isStack;
  }

  /** `note` hears of what was assumed. */
  static async open(file: ByteSource, note: Note = () => {}): Promise<MatrixReader> {
    const source = await openRows(file, note);
    const ahead: FileRow[] = [];
    while (ahead.length < LOOKAHEAD_ROWS) {
      const next = await source.rows.next();
      if (next.done === true) break;
      ahead.push(next.value);
    }
    if (ahead.length === 0) throw refusalIn(file.name, 'holds no matrix');
    return new MatrixReader(file.name, source, ahead, note);
  }

  /** The next matrix, or undefined at the end of the file. */
  async read(wanted: Wanted, type: ElementType): Promise<Matrix | undefined> {
    const { name, rows: count, rowsName } = wanted;
    const first = await this.take();
    if (first === undefined) return undefined;
    const tooMany = (row: FileRow): Refusal =>
      this.refusal(`row ${count + 1} of ${name} is one too many, as ${rowsName} is ${count}`, row);

    const matrix = [this.elementsOf(first, 1, wanted, type)];
    for (let last = first; matrix.length < count;) {
      const row = await this.take();
      if (row === undefined || row.opens) {
        if (!first.opens && this.previous === name) throw tooMany(first);
        throw this.refusal(
          `${name} ends at row ${matrix.length}, but ${rowsName} is ${count}`,
          last,
        );
      }
      matrix.push(this.elementsOf(row, matrix.length + 1, wanted, type));
      last = row;
    }
    const following = this.source.mayRunOn ? undefined : await this.peek();
    if (following?.opens === false) throw tooMany(following);
    this.previous = name;
    return matrix;
  }

  refusal(reason: string, row?: { readonly place: string }): Refusal {
    return refusalIn(this.name, reason, row?.place);
  }

  async close(): Promise<void> {
    await this.source.rows.return?.();
  }

  private async peek(): Promise<FileRow | undefined> {
    const next = this.ahead.length > 0 ? undefined : await this.source.rows.next();
    if (next !== undefined && next.done !== true) this.ahead.push(next.value);
    return this.ahead[0];
  }

  private async take(): Promise<FileRow | undefined> {
    await this.peek();
    return this.ahead.shift();
  }

  private elementsOf(row: FileRow, number: number, wanted: Wanted, type: ElementType): bigint[] {
    const { name, columns, columnsName, advice = '' } = wanted;
    if (row.length !== columns) {
      const found = `row ${number} of ${name} has ${counted(row.length, 'value')}`;
      throw this.refusal(`${found}, but ${columnsName} is ${columns}${advice}`, row);
    }
    return range(columns).map((column) => {
      const reading = row.read(column, type);
      const about = (what: string): Refusal =>
        this.refusal(`row ${number}, column ${column + 1} of ${name}: ${what}`, row);
      if (reading.problem !== undefined) throw about(reading.problem);
      if (reading.overflows === true && !this.hasOverflowed) {
        this.hasOverflowed = true;
        this.note(about('the value is too large for the format, and overflows').message);
      }
      return reading.bits;
    });
  }
}

async function openRows(file: ByteSource, note: Note): Promise<RowSource> {
  const { name } = file;
  const queue = new ByteQueue(file);
  try {
    const start = await queue.take(NPY_MAGIC.length);
    if (latin1(start) === NPY_MAGIC) return await openNpy(name, queue);
    if (extensionOf(name) === '.npy') {
      throw refusalIn(name, 'does not start as a .npy file does; write it with numpy.save');
    }
    if (latin1(start).startsWith('PK\x03\x04') || extensionOf(name) === '.mat') {
      throw refusalIn(name, 'is an archive, as .npz, .xlsx and .mat are; save it as .npy or .csv');
    }
    return openText({ name, chunks: queue.after(start) }, note);
  } catch (error) {
    await queue.close();
    throw error;
  }
}
