import { Refusal } from '@ip/common';
import type { Reading } from '@ip/float';
import type { ElementType } from '../matrix.js';

export type Note = (message: string) => void;

/** A row of a file, whose values wait for the core's format. */
export interface FileRow {
  /** As in `line 5`; empty where the row's number says it all. */
  readonly place: string;
  /** The file marks it as the first row of a matrix. */
  readonly opens: boolean;
  readonly length: number;
  readonly isComplex: boolean;
  /** Its values are written as bit patterns. */
  readonly hasPatterns: boolean;
  read(column: number, type: ElementType): Reading;
}

export interface RowSource {
  readonly rows: AsyncIterator<FileRow>;
  /** A matrix may follow another with no mark between them. */
  readonly mayRunOn: boolean;
  /** It is an array of matrices, even if of one. */
  readonly isStack: boolean;
}

/** Far above any core's size. A longer row is refused before its values are looked at. */
export const MOST_COLUMNS = 4096;

export function refusalIn(fileName: string, reason: string, place = ''): Refusal {
  const name = fileName === '-' ? 'standard input' : fileName;
  return new Refusal(`${name}${place === '' ? '' : `, ${place}`}: ${reason}`);
}

export function extensionOf(fileName: string): string | undefined {
  return /\.[^./\\]*$/.exec(fileName)?.[0].toLowerCase();
}
