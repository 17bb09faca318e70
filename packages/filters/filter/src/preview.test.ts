import { collect } from '@ip/common';
import { previewOf } from '@ip/core';
import { fir } from '@ip/fir';
import { firDa } from '@ip/fir-da';
import { firSerial } from '@ip/fir-serial';
import { expect, it } from 'vitest';

async function panels(core, params, input?) {
  return (await collect(previewOf(core.configure(params), input))).at(-1);
}
const gainAt = ({ x, y }, frequency) => y[x.indexOf(frequency)];
const exact = { coefficientScaling: 'none' };

it.each([
  [fir, { ...exact, coefficients: [1, 2, 1] }],
  [firDa, { coefficients: [1, 2, 1] }],
  [firSerial, { coefficients: [1, 2, 1, 0], symmetry: 'none' }],
])('finds 1, 2, 1 to be 6 dB down at a quarter of the rate (%#)', async (core, params) => {
  const [{ chart }] = await panels(core, params);
  expect(gainAt(chart.series[0], 0)).toBeCloseTo(0);
  expect(gainAt(chart.series[0], 0.25)).toBeCloseTo(-6.02);
});

it('shows the rounded taps beside the given ones, in MHz at the rate of the filter', async () => {
  const rates = { interpolation: 2, clockRate: 100, inputRate: 10 };
  const [{ chart }] = await panels(fir, { ...rates, coefficients: [1, 0.3], coefficientWidth: 3 });
  const [given, built] = chart.series;
  expect(gainAt(built, 10)).toBeCloseTo(20 * Math.log10(2 / 4));
  expect(gainAt(given, 10)).toBeCloseTo(20 * Math.log10(2.1 / 4));
});

it('tells the two sides of a complex filter apart', async () => {
  const coefficients = [
    [9, 0],
    [0, 9],
    [0, 0],
    [0, 0],
  ];
  const [{ chart }] = await panels(firSerial, { coefficients, complex: true, symmetry: 'none' });
  expect(gainAt(chart.series[0], 0.25)).toBeCloseTo(0);
  expect(gainAt(chart.series[0], -0.25)).toBeLessThan(-100);
});

it("puts the user's samples and their results on one time axis", async () => {
  const input = [{ channels: 1, data: Int16Array.of(1, 2, 3, 4, 5) }];
  const shown = await panels(fir, { ...exact, coefficients: [1, 1], decimation: 2 }, input);
  expect(shown[3].chart.series[0]).toMatchObject({ x: [0, 2, 4], y: [1, 5, 9] });
});
