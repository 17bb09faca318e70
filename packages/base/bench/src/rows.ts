import type { IntArray, IntFormat } from '@ip/common';

/** The columns of a table, by name. The names become ports of the testbench's file modules. */
export type Columns = Readonly<Record<string, IntFormat>>;

/** Some rows of a table, held column by column. */
export type Rows = Readonly<Record<string, IntArray>>;

/** Rows for each of a harness's feeds, or from each of its captures. */
export type Tables = Readonly<Record<string, Rows>>;

export function rowCount(rows: Rows | undefined): number {
  return Object.values(rows ?? {})[0]?.length ?? 0;
}

/** The hardware did not do what it should have. */
export class Mismatch extends Error {
  override readonly name = 'Mismatch';
}
