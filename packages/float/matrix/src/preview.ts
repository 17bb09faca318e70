import { range } from '@ip/common';
import type { ChartPanel, TablePanel } from '@ip/core';
import { decimalText } from './files/text-values.js';
import type { ElementType, Matrix } from './matrix.js';

const SHOWN_SIZE = 8;
const MOST_POINTS = 4096;

/** A matrix in decimal, or its top left corner. */
export function matrixTable(title: string, matrix: Matrix, type: ElementType): TablePanel {
  const [height, width] = [matrix.length, matrix[0]!.length];
  const rows = matrix
    .slice(0, SHOWN_SIZE)
    .map((row) => row.slice(0, SHOWN_SIZE).map((bits) => decimalText(type, bits)));
  const isCut = Math.max(height, width) > SHOWN_SIZE;
  return {
    kind: 'table',
    title,
    columns: rows[0]!.map((_, column) => String(column + 1)),
    rows,
    caption: `${isCut ? 'The top left corner of ' : ''}${height} by ${width} elements.`,
  };
}

/** The size of an error for each element. `what` says in words what it is. */
export function errorChart(title: string, what: string, errors: number[][]): ChartPanel[] {
  const all = errors.flat();
  const finite = range(all.length).filter((index) => Number.isFinite(all[index]));
  if (finite.length === 0) return [];
  const worst = finite.reduce((most, index) => Math.max(most, all[index]!), 0);
  const x = finite.filter((_, index) => index % Math.ceil(finite.length / MOST_POINTS) === 0);
  const chart = {
    title,
    x: { label: 'element, row by row' },
    y: { label: 'error', min: 0 },
    series: [{ x, y: x.map((index) => all[index]!), scatter: true }],
  };
  return [{ kind: 'chart', chart, caption: `${what}: at most ${worst.toPrecision(3)}.` }];
}
