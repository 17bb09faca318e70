import { quoted } from '@ip/common';
import { refusalAt } from '../names.js';
import type { TableRow } from './rows.js';

const INDEX_NAME =
  /^(|index|idx|row|no\.?|nr\.?|unnamed: ?0|(sample|tap)[ _]?(index|number|no\.?))$/i;
const TIME_NAME = /^(time|timestamp|zeit)(\b|_)/i;
/** These name data as often as they name a count. */
const MAYBE_INDEX_NAME = /^(n|k|t|id|tap|sample|cycle|step)$/i;

/**
 * Whether the first column numbers the rows, judged from the first of them: `index` if the header
 * agrees, `doubtful` if it only counts 0, 1, 2 or 1, 2, 3.
 */
export function firstColumnRole(
  name: string,
  header: TableRow | undefined,
  rows: readonly TableRow[],
): 'index' | 'doubtful' | 'data' {
  if ((rows[0]?.cells.length ?? 0) < 2) return 'data';
  const start = Number(rows[0]!.cells[0]);
  const counts = rows.every((row, index) => Number(row.cells[0]) === start + index);
  const title = header?.cells[0];
  if (header !== undefined && title !== undefined) {
    const isAxis = INDEX_NAME.test(title) || TIME_NAME.test(title);
    if (counts && (isAxis || MAYBE_INDEX_NAME.test(title))) return 'index';
    if (isAxis) {
      const reason = 'looks like an index or a time; delete it, or rename it if it is data';
      throw refusalAt(name, header.line, `the first column, ${quoted(title)}, ${reason}`);
    }
  }
  return counts && rows.length >= 3 && (start === 0 || start === 1) ? 'doubtful' : 'data';
}
