import { collect } from '@ip/common';
import { previewOf } from '@ip/core';
import { expect, it } from 'vitest';
import { runFiles } from '../../matrix/src/matrices.testing.js';
import { fpMatrixMult } from './index.js';

const a = '1,2,3,4,5,6,7,8\n0.5,0,0,0,0,0,0,0\n';
const b = '1,0,2\n'.repeat(8);
const c = '36,0,72\n0.5,0,1\n';
const run = (files, options) => runFiles(fpMatrixMult, files, options);

it('takes its sizes from a file of A and one of B', async () => {
  const { text, implied } = await run({ 'a.csv': a, 'b.csv': b });
  expect([text, implied]).toEqual([c, { rowsA: 2, columnsA: 8, columnsB: 3 }]);
});

it('takes several pairs, from two files or in turns from one', async () => {
  expect((await run({ 'a.csv': `${a}\n${a}`, 'b.csv': b + b })).text).toBe(`${c}\n${c}`);
  expect((await run({ 'ab.csv': [a, b, a, b].join('\n') })).text).toBe(`${c}\n${c}`);
});

it('says where it parted A from B, if the file does not', async () => {
  const { text, notes } = await run({ 'ab.csv': a + b });
  expect([text, notes]).toEqual([c, ['no blank line parts A from B, so A is the first 2 rows']]);
});

it('answers patterns with patterns', async () => {
  const ones = (rows, columns) => `${Array(columns).fill('0x3F800000')}\n`.repeat(rows);
  const { text } = await run({ 'a.csv': ones(2, 8), 'b.csv': ones(8, 2) });
  expect(text).toBe('0x41000000,0x41000000\n'.repeat(2));
});

it.each([
  [{ 'a.csv': `1,2\n${a}`, 'b.csv': b }, {}, 'a.csv, line 1: row 1 of A has 2 values'],
  [{ 'a.csv': a, 'b.csv': b.slice(6) }, {}, 'b.csv, line 7: B ends at row 7, but columnsA is 8'],
  [{ 'a.csv': a, 'b.csv': `${b}1,0,2\n` }, {}, 'b.csv, line 9: row 9 of B is one too many'],
  [{ 'a.csv': a, 'b.csv': b }, { columnsB: 4 }, 'row 1 of B has 3 values, but columnsB is 4'],
  [{ 'a.csv': `${a}\n${a}`, 'b.csv': b }, {}, 'b.csv: has no B for row 1 of product 2'],
  [{ 'a.csv': a }, {}, 'a.csv: holds only one matrix'],
  [{ 'a.csv': a, 'b.csv': b, 'c.csv': c }, {}, 'found 3 input files'],
])('refuses case %#', (files, set, message) =>
  expect(run(files, { set })).rejects.toThrow(message),
);

it('previews a product, and errors of about a rounding', async () => {
  const [[errors, ...tables]] = await collect(previewOf(fpMatrixMult.configure()));
  const worst = Math.max(...errors.chart.series[0].y);
  expect(worst).toBeGreaterThan(2 ** -27);
  expect(worst).toBeLessThan(2 ** -22);
  expect(tables.map(({ title, rows }) => `${title}${rows.length}`)).toEqual(['A8', 'B8', 'C8']);
});
