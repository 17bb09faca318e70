import { collect } from '@ip/common';
import { previewOf } from '@ip/core';
import { expect, it } from 'vitest';
import { runFiles } from '../../matrix/src/matrices.testing.js';
import { fpMatrixInv } from './index.js';

const real = '4,2,0,0\n2,2,0,0\n0,0,1,0\n0,0,0,16\n';
const run = (text, options) => runFiles(fpMatrixInv, { 'a.csv': text }, options);
const withPlainZeros = (text) =>
  text.replace(/(?<![^,\n])-0(?![.\d])/g, '0').replaceAll('-0j', '+0j');

it('takes its size from the file, and inverts each matrix in it', async () => {
  const inverse = '0.5,-0.5,0,0\n-0.5,1,0,0\n0,0,1,0\n0,0,0,0.0625\n';
  const { text, implied } = await run(real + real);
  expect([withPlainZeros(text), implied]).toEqual([`${inverse}\n${inverse}`, { dimension: 4 }]);
});

it('is complex if the file is', async () => {
  const { text, implied, notes } = await run(real.replace('4,2', '4,-2j').replace('2,2', '2j,2'));
  expect([implied, notes]).toEqual([{ dimension: 4, complex: true }, []]);
  expect(withPlainZeros(text)).toMatch(/^0.5\+0j,0\+0.5j,.*\n0-0.5j,1\+0j,/);
});

it('says, once, that it ignores an upper triangle that is no mirror of the lower', async () => {
  const lopsided = real.replace('2,2,0,0', '2,2,0,7');
  const { text, notes } = await run(real + lopsided + lopsided);
  expect(text).toBe((await run(real.repeat(3))).text);
  expect(notes).toEqual([
    'in matrix 2, row 2, column 4 does not mirror row 4, column 2; only the lower triangle counts',
  ]);
});

it.each([
  [real.replace('2,2,0,0', '2,2,0'), {}, 'line 2: row 2 of the matrix has 3 values'],
  [real.slice(8), {}, 'line 3: the matrix ends at row 3, but dimension is 4'],
  [real, { dimension: 8 }, 'line 1: row 1 of the matrix has 4 values, but dimension is 8'],
  ['1,2,3\n'.repeat(3), {}, 'has 3 values, but dimension is 8; it can be 4, 6, 8, 16, 32, 64'],
])('refuses case %#', (text, set, message) => expect(run(text, { set })).rejects.toThrow(message));

it.each([false, true])('previews a small residual, with complex %s', async (complex) => {
  const core = fpMatrixInv.configure({ dimension: 16, complex });
  const [[residuals, , inverse]] = await collect(previewOf(core));
  const worst = Math.max(...residuals.chart.series[0].y);
  expect(worst).toBeGreaterThan(0);
  expect(worst).toBeLessThan(1e-6);
  expect(inverse.caption).toBe('The top left corner of 16 by 16 elements.');
});
