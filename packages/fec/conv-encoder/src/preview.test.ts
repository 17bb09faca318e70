import { collect } from '@ip/common';
import { previewOf } from '@ip/core';
import { expect, it } from 'vitest';
import { convEncoder } from './index.js';

async function panels(params, input?) {
  return (await collect(previewOf(convEncoder.configure(params), input))).at(-1);
}
const column = (panel, index) => panel.rows.map((row) => row[index]);

it('gives the published distance spectra of the 171, 133 code', async () => {
  const [, plain] = await panels({});
  expect(column(plain, 1)).toEqual(['10', '12', '14', '16']);
  expect(column(plain, 2)).toEqual(['11', '38', '193', '1331']);
  expect(column(plain, 3)).toEqual(['36', '211', '1404', '11633']);
  const [, punctured] = await panels({ puncture: '3/4' });
  expect(column(punctured, 3).slice(0, 3)).toEqual(['42', '201', '1492']);
});

it('bounds the error rate of that code near 1e-5 at 4.25 dB', async () => {
  const [{ chart }] = await panels({});
  const { x, y } = chart.series[0];
  expect(Math.log10(y[x.indexOf(4.25)])).toBeCloseTo(-5.1, 0);
});

it("spells out the polynomials for a single 1, and marks what is punctured of the user's bits", async () => {
  const steps = (await panels({})).at(-1);
  expect(column(steps, 2).slice(0, 7).join()).toBe('1 1,1 0,1 1,1 1,0 0,0 1,1 1');
  const input = [{ bits: Uint8Array.of(1, 0), last: true }];
  const own = (await panels({ puncture: ['10', '11'] }, input)).at(-1);
  expect(own.rows.slice(0, 3).join(';')).toBe('0,1,1 1;1,0,- 0;2,tail,1 1');
});

it.each(convEncoder.presetNames)('previews %s', async (name) => {
  expect((await panels(convEncoder.preset(name))).at(-1).rows.length).toBeGreaterThan(8);
});
