import { rowCount, type Queue, type Rows } from '@ip/bench';
import { intArrayOf } from '@ip/common';

/** The file that a feed reads or a capture writes. */
export function rowFileName(top: string, queue: Queue): string {
  return queue.file ?? `${top}_${queue.name}.txt`;
}

/** The file that a capture is checked against. */
export function expectedFileName(top: string, queue: Queue): string {
  return `${top}_${queue.name}_expected.txt`;
}

/** A line a row, with decimal columns between blanks. */
export function formatRows(queue: Queue, rows: Rows | undefined): string {
  const columns = Object.keys(queue.columns).map((name) => rows?.[name] ?? []);
  let text = '';
  for (let row = 0; row < rowCount(rows); row++) {
    text += `${columns.map((column) => column[row]).join(' ')}\n`;
  }
  return text;
}

export function parseRows(queue: Queue, lines: readonly string[]): Rows {
  const cells = lines.map((line) => line.split(' '));
  const columns = Object.entries(queue.columns).map(([name, format], index) => {
    const values = cells.map((row) => BigInt(row[index]!));
    return [name, intArrayOf(format, values)] as const;
  });
  return Object.fromEntries(columns);
}
