import type { BankLayout } from './types.js';

/** Rows of equal length as banks. Unless told otherwise, one column is one filter. */
export function arranged<T>(rows: T[][], layout: BankLayout | undefined): T[][] {
  const first = rows[0] ?? [];
  switch (layout ?? (first.length === 1 ? 'flat' : 'rows')) {
    case 'rows':
      return rows;
    case 'columns':
      return first.map((_, column) => rows.map((row) => row[column]!));
    case 'flat':
      return [rows.flat()];
  }
}
