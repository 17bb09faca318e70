import { previewOf } from '@ip/core';
import { expect, it } from 'vitest';
import { viterbi } from './index.js';

it('previews a falling error rate a level at a time, as plain data', async () => {
  const curves = [];
  for await (const panels of previewOf(viterbi.configure({}))) {
    curves.push(structuredClone(panels)[0].chart.series[0]);
    if (curves.length === 5) break;
  }
  expect(curves.map(({ x }) => x.length)).toEqual([1, 2, 3, 4, 5]);
  const { x, y } = curves.at(-1);
  expect(y).toEqual(y.toSorted((a, b) => b - a));
  expect(y[x.indexOf(2)]).toBeGreaterThan(3e-3);
  expect(y[x.indexOf(2)]).toBeLessThan(3e-2);
});
