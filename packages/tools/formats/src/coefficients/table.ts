import { counted, quoted } from '@ip/common';
import { refusalAt } from '../names.js';
import { firstColumnRole } from '../text/index-column.js';
import type { Line } from '../text/lines.js';
import type { TableRow } from '../text/rows.js';
import { TableParser } from '../text/table.js';
import { arranged } from './banks.js';
import type { BankLayout, CoefficientFile } from './types.js';
import { decimalValue } from './values.js';

const LAYOUT_REMARK = /^\s*#\s*layout\s*[:=]\s*(rows|columns|flat)\b/i;
const SAY_LAYOUT = 'add a line "# layout: rows" or "# layout: columns" to say which are the banks';

/** Banks from plain text, CSV or a pasted array. */
export function readBankTable(
  name: string,
  lines: readonly Line[],
  given: BankLayout | undefined,
): CoefficientFile {
  const layout = given ?? statedLayout(lines);
  const parser = new TableParser(name, { keepLines: layout !== undefined });
  const table = [...lines.flatMap((line) => parser.push(line)), ...parser.end()];
  const header = table.find((row) => row.kind === 'header');
  const rows = table.filter((row) => row.kind === 'row');
  const first = rows[0];
  if (first === undefined) return { banks: [] };

  const values = rows.map(({ cells, line }) =>
    cells.map((text) => decimalValue(name, { text, line })),
  );
  const role = firstColumnRole(name, header, rows);
  const skipped = role === 'index' ? 1 : 0;
  const names = header?.cells.slice(skipped).join().toLowerCase();
  const data = values.map((row) => row.slice(skipped));
  if (names === 'b,a' || names === 'a,b') {
    const pairs = names === 'b,a' ? data : data.map((row) => row.toReversed());
    return { banks: [numeratorOf(name, rows, pairs)], lines: [rows.map(({ line }) => line)] };
  }
  if (layout !== 'flat') checkLengths(name, rows);

  const columns = first.cells.length - skipped;
  if (layout === undefined && rows.length > columns) {
    if (role === 'doubtful') {
      const reason = 'the first column counts the rows; delete it if it is an index, or else';
      throw refusalAt(name, first.line, `${reason} ${SAY_LAYOUT}`);
    }
    if (header !== undefined && columns === 2) {
      const reason = `this could be 2 filters or ${rows.length} banks of 2 taps`;
      throw refusalAt(name, header.line, `${reason}; ${SAY_LAYOUT}`);
    }
  }
  const places = data.map((row, index) => row.map(() => rows[index]!.line));
  return { banks: arranged(data, layout), lines: arranged(places, layout) };
}

function statedLayout(lines: readonly Line[]): BankLayout | undefined {
  const remark = lines.find(({ text }) => LAYOUT_REMARK.test(text));
  return remark && (LAYOUT_REMARK.exec(remark.text)![1]!.toLowerCase() as BankLayout);
}

function checkLengths(name: string, rows: readonly TableRow[]): void {
  const first = rows[0]!;
  const ragged = rows.find((row) => row.cells.length !== first.cells.length);
  if (ragged === undefined) return;
  throw refusalAt(
    name,
    ragged.line,
    `bank lengths differ: ${quoted(ragged.cells.join(' '))} has ` +
      `${counted(ragged.cells.length, 'value')} but line ${first.line} has ${first.cells.length}; ` +
      'look for a stray comma, or add a line "# layout: flat" if this is all one filter',
  );
}

/** Column b of a transfer function, whose column a may stop after its 1. */
function numeratorOf(
  name: string,
  rows: readonly TableRow[],
  values: readonly number[][],
): number[] {
  return values.map((row, index) => {
    const [b, a = 0, ...extra] = row;
    const { line } = rows[index]!;
    if (b === undefined || extra.length > 0) {
      throw refusalAt(name, line, `has ${counted(row.length, 'value')}; give one b and one a`);
    }
    if (a === (index === 0 ? 1 : 0)) return b;
    throw refusalAt(name, line, `a is ${a}, so this is a recursive filter; a must be 1, 0, 0...`);
  });
}
