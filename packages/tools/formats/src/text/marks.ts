import { quoted } from '@ip/common';
import type { Refuse } from './cells.js';

/** The marks that a file is known to use as its decimal mark. */
export interface DecimalMarks {
  readonly point: boolean;
  readonly comma: boolean;
}

/** `1.234` or `1,234`: a fraction in one country and a thousand times more in the next. */
const EITHER_WAY = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const FRACTION = /^[-+]?\d*([.,])\d*([eE][-+]?\d+)?$/;
const GROUPED = /^([-+]?[1-9]\d{0,2}([\s,.'_])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;

/** The marks that some cell proves to be decimal. */
export function provenMarks(cells: readonly string[]): DecimalMarks {
  const marks = new Set(
    cells
      .filter((cell) => !EITHER_WAY.test(cell))
      .map((cell) => FRACTION.exec(cell)?.[1] ?? GROUPED.exec(cell)?.[3]),
  );
  return { point: marks.has('.'), comma: marks.has(',') };
}

/** A number with a decimal point and no grouping. A cell that is no number is left alone. */
export function withDecimalPoint(cell: string, marks: DecimalMarks, refuse: Refuse): string {
  if (EITHER_WAY.test(cell) && !(cell.includes('.') ? marks.point : marks.comma)) {
    const large = cell.replace(/[.,]/, '');
    const small = `${cell.replace(',', '.')}0`;
    refuse(`${quoted(cell)} may hold a thousands separator; write ${large} or ${small}`);
  }
  if (FRACTION.test(cell)) return cell.replace(',', '.');
  const grouped = GROUPED.exec(cell);
  if (grouped === null) return cell;
  const [, whole = '', separator = '', , fraction] = grouped;
  return whole.replaceAll(separator, '') + (fraction === undefined ? '' : `.${fraction}`);
}
